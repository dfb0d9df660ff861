package certificate

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/qmax-solver/qmax/internal/core/checker"
)

const (
	magic = "qmax certificate "
	// blanks may stand round the version.
	blanks = " \t\v\f\r"

	maxFileSize = 1<<31 - 1
	// maxHeaderSize has room for a million pairs with long labels.
	maxHeaderSize = 1 << 27
	// bytesPerHeaderByte is about how much memory a byte of a header's pairs becomes.
	bytesPerHeaderByte = 16
)

// Write writes the certificate in version 2 of the format, or in version 3 if it has
// layers or a null model.
//
// Version 2 names the constraints' pairs by their labels, and has the sides of a
// bipartite network. A certificate that was read from version 1 or put together field by
// field may lack those, and is then written in version 1.
func (c *Certificate) Write(w io.Writer) error {
	if c.UpperBound == nil {
		return errors.New("the certificate has no bound")
	}
	start, err := firstLines(c, c.version(), newHeader)
	if errors.Is(err, errUnnamed) {
		start, err = firstLines(c, "1", newHeaderV1)
	}
	if err != nil {
		return err
	}
	body := checker.Body{Constraints: checker.Constraints(c.Constraints), Partition: c.Partition, Proof: checker.Open(c.Proof)}
	checksum := crc32.NewIEEE()
	both := io.MultiWriter(w, checksum)
	if _, err := both.Write(start); err != nil {
		return err
	}
	if err := body.Write(both); err != nil {
		return err
	}
	_, err = w.Write(checksum.Sum(nil))
	return err
}

// version returns the earliest version from 2 that can hold the certificate.
func (c *Certificate) version() string {
	if len(c.Layers.Names) > 0 || c.Null != "" {
		return "3"
	}
	return "2"
}

func firstLines[H header | headerV1](c *Certificate, version string, state func(*Certificate) (*H, error)) ([]byte, error) {
	h, err := state(c)
	if err != nil {
		return nil, err
	}
	lines := bytes.NewBufferString(magic + version + "\n")
	encoder := json.NewEncoder(lines)
	encoder.SetEscapeHTML(false)
	if err = encoder.Encode(h); err == nil && lines.Len() > maxHeaderSize {
		err = errors.New("the constraints have too many pairs for a certificate's header")
	}
	return lines.Bytes(), err
}

// Read is [ReadContext] with no limit on time and the default [Limits].
func Read(r io.Reader) (*Certificate, error) { return ReadContext(context.Background(), r, Limits{}) }

// ReadContext reads a certificate of any version of the format. It does not verify it.
// If the context ends or the memory runs out first, the error wraps [ErrUnfinished].
func ReadContext(ctx context.Context, r io.Reader, limits Limits) (*Certificate, error) {
	start := make([]byte, len(magic))
	if _, err := io.ReadFull(r, start); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	if string(start) != magic {
		return nil, errors.New("this is not a qmax certificate")
	}
	within := limits.forChecker()
	data, err := readRest(ctx, start, r, within)
	if err != nil {
		return nil, err
	}
	found, _, whole := bytes.Cut(data[len(magic):], []byte("\n"))
	version := string(bytes.Trim(found, blanks))
	if whole && version != "1" && version != "2" && version != "3" {
		return nil, fmt.Errorf("the certificate has format version %.20q, and this qmax reads up to version 3", found)
	}
	c, err := decode(ctx, data, version, within)
	if err != nil && !errors.Is(err, ErrUnfinished) {
		err = fmt.Errorf("the certificate is damaged: %w", err)
	}
	return c, err
}

// readRest appends to data all that is left to read.
func readRest(ctx context.Context, data []byte, r io.Reader, limits checker.Limits) ([]byte, error) {
	const leastRoom, mostAtOnce = 1 << 12, 1 << 24
	if loaded, ok := r.(checker.Loaded); ok && len(loaded.Data) < maxFileSize {
		return loaded.Data, nil
	}
	for len(data) < maxFileSize {
		if len(data) == cap(data) {
			room := min(leastRoom+len(data)/2, maxFileSize-len(data))
			if err := limits.Reserve(ctx, int64(len(data)+room)); err != nil {
				return nil, err
			}
			data = slices.Grow(data, room)
		}
		count, err := r.Read(data[len(data):][:min(cap(data)-len(data), mostAtOnce)])
		if data = data[:len(data)+count]; errors.Is(err, io.EOF) {
			return data, nil
		}
		if err = errors.Join(err, limits.Reserve(ctx, 0)); err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the certificate is larger than 2 GiB")
}

func decode(ctx context.Context, data []byte, version string, limits checker.Limits) (*Certificate, error) {
	data, checksum := data[:len(data)-crc32.Size], data[len(data)-crc32.Size:]
	lines := bytes.SplitN(data, []byte("\n"), 3)
	if crc32.ChecksumIEEE(data) != binary.BigEndian.Uint32(checksum) {
		return nil, errors.New("its checksum is wrong, so it was cut short or changed")
	}
	if len(lines) != 3 || len(lines[1]) > maxHeaderSize {
		return nil, errors.New("its header is missing or too long")
	}
	var body checker.Body
	if err := body.Decode(ctx, lines[2], limits); err != nil {
		return nil, err
	}
	if err := limits.Reserve(ctx, bytesPerHeaderByte*int64(len(lines[1]))); err != nil {
		return nil, err
	}
	c := &Certificate{Constraints: Constraints(body.Constraints), Partition: body.Partition, Proof: body.Proof.Seal()}
	if err := c.readHeader(lines[1], version); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Certificate) readHeader(line []byte, version string) error {
	if version == "1" {
		h, err := parseStrictly[headerV1](line)
		if err != nil {
			return err
		}
		return h.fill(c)
	}
	h, err := parseStrictly[header](line)
	if err == nil {
		err = h.fill(c)
	}
	if err == nil && version < c.version() {
		err = errors.New("its header has layers or a null model, which need version 3")
	}
	return err
}
