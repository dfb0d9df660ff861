package search

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/qmax-solver/qmax/certificate"
)

// A checkpoint file is a line with stateMagic and the version, a line with the marks
// as JSON, a line with the CRC-32 of that JSON in hexadecimal, and the certificate.
const (
	stateMagic   = "qmax checkpoint "
	stateVersion = "1"
)

// Write writes the state as a checkpoint file.
func (s *State) Write(w io.Writer) error {
	marks, err := json.Marshal(s.Marks)
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "%s%s\n%s\n%08x\n", stateMagic, stateVersion, marks, crc32.ChecksumIEEE(marks)); err != nil {
		return err
	}
	return s.Certificate.Write(w)
}

// ReadState reads a checkpoint file of any version.
func ReadState(file io.Reader) (*State, error) {
	r := bufio.NewReader(file)
	if start, _ := r.Peek(len(stateMagic)); string(start) != stateMagic {
		return nil, errors.New("it is not a qmax checkpoint")
	}
	var lines [3]string
	for k := range lines {
		line, err := r.ReadString('\n')
		if err != nil {
			return nil, fmt.Errorf("it is damaged: line %d is cut short: %w", k+1, err)
		}
		lines[k] = strings.TrimSuffix(line, "\n")
		if version := lines[0][len(stateMagic):]; version != stateVersion {
			return nil, fmt.Errorf("it has format version %.20q, and this qmax reads up to version %s", version, stateVersion)
		}
	}
	if lines[2] != fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(lines[1]))) {
		return nil, errors.New("it is damaged: its checksum is wrong")
	}
	s := new(State)
	err := json.Unmarshal([]byte(lines[1]), &s.Marks)
	if err == nil {
		s.Certificate, err = certificate.Read(r)
	}
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return s, nil
}
