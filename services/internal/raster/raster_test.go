package raster

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"slices"
	"testing"

	"tolchain/internal/message"
)

// withDarkCorner returns a white picture of 64 × 32 that is black at the top left.
func withDarkCorner() *image.Gray {
	pixels := image.NewGray(image.Rect(0, 0, 64, 32))
	draw.Draw(pixels, pixels.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(pixels, image.Rect(0, 0, 16, 16), image.Black, image.Point{}, draw.Src)
	return pixels
}

func asPNG(t *testing.T, pixels image.Image) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := png.Encode(&data, pixels); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func photograph(t *testing.T, order binary.AppendByteOrder, mark string, orientation int) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := jpeg.Encode(&data, withDarkCorner(), nil); err != nil {
		t.Fatal(err)
	}
	tiff := order.AppendUint16(order.AppendUint32(order.AppendUint16([]byte(mark), 42), 8), 1)
	tiff = order.AppendUint32(order.AppendUint16(order.AppendUint16(tiff, 0x0112), 3), 1)
	tiff = append(order.AppendUint16(tiff, uint16(orientation)), make([]byte, 6)...)
	return slices.Concat([]byte{0xff, 0xd8, 0xff, 0xe1, 0, byte(len(tiff) + 8)}, []byte("Exif\x00\x00"), tiff, data.Bytes()[2:])
}

func isDark(pixels image.Image, at image.Point) bool {
	red, _, _, _ := pixels.At(at.X, at.Y).RGBA()
	return red < 0xe000
}

// The EXIF standard says, for each orientation, at which sides the first row and the first column are shown.
func TestAPhotographIsTurnedAsItsExifDataSays(t *testing.T) {
	wide, tall := image.Pt(64, 32), image.Pt(32, 64)
	for orientation, want := range map[int]struct{ size, corner image.Point }{
		1: {wide, image.Pt(0, 0)}, 2: {wide, image.Pt(63, 0)}, 3: {wide, image.Pt(63, 31)}, 4: {wide, image.Pt(0, 31)},
		5: {tall, image.Pt(0, 0)}, 6: {tall, image.Pt(31, 0)}, 7: {tall, image.Pt(31, 63)}, 8: {tall, image.Pt(0, 63)},
		9: {wide, image.Pt(0, 0)},
	} {
		for mark, order := range map[string]binary.AppendByteOrder{"II": binary.LittleEndian, "MM": binary.BigEndian} {
			t.Run(fmt.Sprint(mark, orientation), func(t *testing.T) {
				shown, err := Read(photograph(t, order, mark, orientation), 100)
				if err != nil {
					t.Fatal(err)
				}
				if shown.Bounds().Size() != want.size || !isDark(shown, want.corner) {
					t.Errorf("it has the size %v, or is not dark at %v", shown.Bounds().Size(), want.corner)
				}
			})
		}
	}
}

func TestDamagedExifDataGivesSomeOrientation(t *testing.T) {
	whole := photograph(t, binary.BigEndian, "MM", 6)
	for at := 4; at < 40; at++ {
		for _, value := range []byte{0, 0xff} {
			spoilt := slices.Clone(whole)
			spoilt[at] = value
			if size := oriented(withDarkCorner(), orientationOf(spoilt)).Bounds().Size(); size.X*size.Y != 64*32 {
				t.Errorf("%#x at %d gives the size %v", value, at, size)
			}
		}
		if got := orientationOf(whole[:at]); at < 38 && got != upright {
			t.Errorf("the first %d bytes give the orientation %d", at, got)
		}
	}
}

func TestAThinLineOutlastsShrinking(t *testing.T) {
	for x := 40; x < 48; x++ {
		pixels := image.NewGray(image.Rect(0, 0, 128, 8))
		draw.Draw(pixels, pixels.Rect, image.White, image.Point{}, draw.Src)
		draw.Draw(pixels, image.Rect(x, 0, x+1, 8), image.Black, image.Point{}, draw.Src)
		shown, err := Read(asPNG(t, pixels), 32)
		if err != nil {
			t.Fatal(err)
		}
		if shown.Bounds().Size() != image.Pt(32, 2) || !isDark(shown, image.Pt(x/4, 0)) {
			t.Errorf("the line at %d is lost, or the size is %v", x, shown.Bounds().Size())
		}
	}
}

func TestWhatIsNoSoundPictureIsRefused(t *testing.T) {
	sound := asPNG(t, withDarkCorner())
	huge := slices.Clone(sound)
	binary.BigEndian.PutUint32(huge[16:], 1<<20)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for name, c := range map[string]struct {
		data []byte
		code string
	}{
		"an SVG":          {[]byte(`<svg xmlns="http://www.w3.org/2000/svg"/>`), "raster.no_picture"},
		"nothing":         {nil, "raster.no_picture"},
		"half a PNG":      {sound[:len(sound)/2], "raster.damaged"},
		"too many pixels": {huge, "raster.too_many_pixels"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := Read(c.data, 100); err == nil || message.Of(err).Code != c.code {
				t.Errorf("got %v", err)
			}
		})
	}
}
