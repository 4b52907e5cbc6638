package picture

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"image"
	"image/jpeg"
	"image/png"

	"golang.org/x/image/draw"
)

// An Image is pixels, packed so that every format can take them as they are. A document holds each image once, however
// often it is drawn.
type Image struct {
	Width, Height int
	data          []byte
	format        string // png or jpeg
	key           string
}

// MaxImageSide is the most pixels that an image keeps along a side. It gives 220 to the inch across an A4 page that lies on its side.
const MaxImageSide = 2400

// NewImage packs some pixels, laid over white, and scaled down to MaxImageSide. A line drawing loses nothing more, and a
// photograph is packed as a JPEG.
func NewImage(pixels image.Image) (*Image, error) {
	size := pixels.Bounds().Size()
	if longest := max(size.X, size.Y); longest > MaxImageSide {
		size = image.Pt(max(size.X*MaxImageSide/longest, 1), max(size.Y*MaxImageSide/longest, 1))
	}
	flat := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
	if size == pixels.Bounds().Size() {
		draw.Draw(flat, flat.Rect, pixels, pixels.Bounds().Min, draw.Over)
	} else {
		draw.BiLinear.Scale(flat, flat.Rect, pixels, pixels.Bounds(), draw.Over, nil)
	}
	var packed bytes.Buffer
	format, err := "png", png.Encode(&packed, flat)
	if isPhotograph := packed.Len() > max(size.X*size.Y/2, 100_000); err == nil && isPhotograph {
		packed.Reset()
		format, err = "jpeg", jpeg.Encode(&packed, flat, &jpeg.Options{Quality: 85})
	}
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(packed.Bytes())
	return &Image{size.X, size.Y, packed.Bytes(), format, hex.EncodeToString(sum[:8])}, nil
}
