package model_test

import (
	"fmt"
	"log"

	"tolchain/model"
)

func ExampleParseSize() {
	size, err := model.ParseSize("18 H7", "mm")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f to %.3f %s\n", size.Min, size.Max, size.Unit)
	// Output: 18.000 to 18.018 mm
}

func ExampleRead() {
	_, err := model.Read([]byte("tolchain: 1\ndimensions:\n  bore: 15 H\n"))
	fmt.Println(err)
	// Output: dimensions/bore/size: size "15 H" has no grade; try "15 H7"
}

// Two people start from the same model. The second changes the field that the first has changed, and is refused.
func ExampleModel_Merge() {
	base, err := model.Read([]byte("tolchain: 1\ndimensions: {bore: 18 H7}"))
	if err != nil {
		log.Fatal(err)
	}
	first, _ := base.Patch([]byte(`{"dimensions": {"bore": "18 H8"}}`))
	second, _ := base.Patch([]byte(`{"dimensions": {"bore": "18 H6"}}`))

	next, applied, _ := base.Merge(first)
	fmt.Printf("%s: %s to %s\n", applied[0].Path, applied[0].Old, applied[0].New)
	_, _, err = next.Merge(second)
	fmt.Println(err)
	// Output:
	// dimensions/bore: "18 H7" to "18 H8"
	// dimensions/bore/size: you wrote "18 H6", and someone else has changed it from "18 H7" to "18 H8"
}
