// Package raster turns an uploaded PNG or JPEG into the pixels that a browser shows for it, at a size that a document can hold.
package raster

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"

	"golang.org/x/image/draw"

	"tolchain/internal/message"
)

// The browser has the same limits, in features/drawings/picture.ts.
const (
	maxMegapixels = 25
	maxMebibytes  = 64
)

var (
	errNoPicture = message.Errorf("raster.no_picture", "its file is not a PNG or a JPEG")
	errDamaged   = message.Errorf("raster.damaged", "its picture is damaged")
)

// IsPDF reports whether a file is a PDF, whose header may follow some other bytes.
func IsPDF(data []byte) bool {
	return !isPNG(data) && !isJPEG(data) && bytes.Contains(data[:min(len(data), 1024)], []byte("%PDF-"))
}

func isPNG(data []byte) bool  { return bytes.HasPrefix(data, []byte("\x89PNG\r\n\x1a\n")) }
func isJPEG(data []byte) bool { return bytes.HasPrefix(data, []byte("\xff\xd8")) }

// decoding lets two pictures be decoded at a time, since each may take some hundreds of megabytes.
var decoding = make(chan struct{}, 2)

// Read decodes a picture, turns it as the EXIF data of a JPEG says, and shrinks it until neither side is above maxSide. One with
// too many pixels is refused by its header.
func Read(data []byte, maxSide int) (image.Image, error) {
	measure, decode := png.DecodeConfig, png.Decode
	switch {
	case isJPEG(data):
		measure, decode = jpeg.DecodeConfig, jpeg.Decode
	case !isPNG(data):
		return nil, errNoPicture
	}
	if len(data) > maxMebibytes<<20 {
		return nil, message.Errorf("raster.too_many_bytes", "its file is past the limit of %d MiB", maxMebibytes)
	}
	size, err := measure(bytes.NewReader(data))
	if err != nil || size.Width == 0 || size.Height == 0 {
		return nil, errDamaged
	}
	if float64(size.Width)*float64(size.Height) > maxMegapixels*1e6 {
		return nil, message.Errorf("raster.too_many_pixels", "its picture has %d × %d pixels, which is past the limit of %d million", size.Width, size.Height, maxMegapixels)
	}
	decoding <- struct{}{}
	defer func() { <-decoding }()
	pixels, err := decode(bytes.NewReader(data))
	if err != nil {
		return nil, errDamaged
	}
	return oriented(shrunk(pixels, maxSide), orientationOf(data)), nil
}

// shrunk scales down by at most a half at a time. Each step then reads every pixel, so no thin line is lost, and it needs no
// buffer as the wider kernels do.
func shrunk(pixels image.Image, maxSide int) image.Image {
	for {
		size := pixels.Bounds().Size()
		longest := max(size.X, size.Y)
		if longest <= maxSide {
			return pixels
		}
		side := max(maxSide, longest/2)
		smaller := image.NewRGBA(image.Rect(0, 0, max(size.X*side/longest, 1), max(size.Y*side/longest, 1)))
		draw.ApproxBiLinear.Scale(smaller, smaller.Rect, pixels, pixels.Bounds(), draw.Src, nil)
		pixels = smaller
	}
}
