package raster

import (
	"bytes"
	"encoding/binary"
	"image"
)

// upright is the EXIF orientation of a picture that is stored as it is shown. The others are 2 to 8.
const upright = 1

// orientationOf reads the tag Orientation from the first EXIF segment of a JPEG.
func orientationOf(data []byte) int {
	const padding, startOfScan, application1 = 0xff, 0xda, 0xe1
	if !isJPEG(data) {
		return upright
	}
	for rest := data[2:]; len(rest) >= 4 && rest[0] == 0xff && rest[1] != startOfScan; {
		if rest[1] == padding {
			rest = rest[1:]
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		if tiff, isExif := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); isExif && rest[1] == application1 {
			return orientationIn(tiff)
		}
		rest = rest[end:]
	}
	return upright
}

// orientationIn reads it from the first directory of a TIFF structure, in which an entry has a tag, a type, a count and a value.
func orientationIn(tiff []byte) int {
	const headerSize, entrySize, tagOrientation, typeShort = 8, 12, 0x0112, 3
	if len(tiff) < headerSize {
		return upright
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	start := int64(order.Uint32(tiff[4:]))
	if start+2 > int64(len(tiff)) {
		return upright
	}
	entries := tiff[start+2:]
	for range min(int(order.Uint16(tiff[start:])), len(entries)/entrySize) {
		if order.Uint16(entries) == tagOrientation && order.Uint16(entries[2:]) == typeShort && order.Uint32(entries[4:]) == 1 {
			return int(order.Uint16(entries[8:]))
		}
		entries = entries[entrySize:]
	}
	return upright
}

// oriented returns a picture as it is shown. Each orientation mirrors the stored one in x or in y, and 5 to 8 then swap its axes.
func oriented(stored image.Image, orientation int) image.Image {
	if orientation <= upright || orientation > 8 {
		return stored
	}
	mirrorsX := orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8
	mirrorsY := orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7
	swap := func(p image.Point) image.Point {
		if orientation >= 5 {
			return image.Pt(p.Y, p.X)
		}
		return p
	}
	bounds := stored.Bounds()
	shown := image.NewRGBA(image.Rectangle{Max: swap(bounds.Size())})
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			to := image.Pt(x, y)
			if mirrorsX {
				to.X = bounds.Dx() - 1 - x
			}
			if mirrorsY {
				to.Y = bounds.Dy() - 1 - y
			}
			to = swap(to)
			shown.Set(to.X, to.Y, stored.At(bounds.Min.X+x, bounds.Min.Y+y))
		}
	}
	return shown
}
