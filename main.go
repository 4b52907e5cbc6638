// Tolchain is an event-sourced platform for collaborative tolerance design.
package main

import (
	"os"

	"tolchain/services"
)

func main() { os.Exit(services.Main(os.Args[1:])) }
