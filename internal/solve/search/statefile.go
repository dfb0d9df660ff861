package search

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/core/checker"
)

// A checkpoint file is a line with stateMagic and the version, a line with the state
// as JSON, the claim as a certificate file, and the CRC-32 of all that. The
// certificate serves only to hold the records' proofs: its rule is a decomposition with two
// parts for each, one for its own proof and one for its children.
const (
	stateMagic   = "qmax checkpoint "
	stateVersion = "2" // version 1 only lacks some fields
)

// Write writes the state as a checkpoint file.
func (s *State) Write(w io.Writer) error {
	holder, proofs := *s.Claim, new(checker.Decomposition)
	for _, r := range s.Records {
		proofs.Parts = append(proofs.Parts, checker.Part{Proof: r.own}, checker.Part{Proof: checker.Proof{Rule: r.inner}})
	}
	holder.Proof = checker.Proof{Rule: proofs}.Seal()
	checksum := crc32.NewIEEE()
	both := io.MultiWriter(w, checksum)
	if _, err := io.WriteString(both, stateMagic+stateVersion+"\n"); err != nil {
		return err
	}
	if err := json.NewEncoder(both).Encode(s); err != nil {
		return err
	}
	if err := holder.Write(both); err != nil {
		return err
	}
	_, err := w.Write(checksum.Sum(nil))
	return err
}

// ReadState reads a checkpoint file of any version.
func ReadState(file io.Reader) (*State, error) {
	r := bufio.NewReader(file)
	if start, err := r.Peek(len(stateMagic)); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	} else if string(start) != stateMagic {
		return nil, errors.New("it is not a qmax checkpoint")
	}
	all := bytes.NewBuffer(make([]byte, 0, sizeOf(file)+bytes.MinRead))
	if _, err := all.ReadFrom(r); err != nil {
		return nil, err
	}
	data := all.Bytes()
	if version, _, whole := bytes.Cut(data[len(stateMagic):], []byte("\n")); whole && !slices.Contains([]string{"1", stateVersion}, string(bytes.TrimSpace(version))) {
		return nil, fmt.Errorf("it has format version %.20q, and this qmax reads up to version %s", version, stateVersion)
	}
	s, err := decodeState(data)
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return s, nil
}

// sizeOf returns that of a file on disk, up to 1 GiB, and 0 for any other reader.
func sizeOf(r io.Reader) int64 {
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			return min(info.Size(), 1<<30)
		}
	}
	return 0
}

func decodeState(data []byte) (*State, error) {
	data, checksum := data[:len(data)-crc32.Size], data[len(data)-crc32.Size:]
	lines := bytes.SplitN(data, []byte("\n"), 3)
	if crc32.ChecksumIEEE(data) != binary.BigEndian.Uint32(checksum) || len(lines) != 3 {
		return nil, errors.New("its checksum is wrong, so it was cut short or changed")
	}
	s := new(State)
	err := json.Unmarshal(lines[1], s)
	if err == nil {
		s.Claim, err = certificate.Read(checker.Load(lines[2]))
	}
	if err != nil {
		return nil, err
	}
	proofs, isDecomposition := checker.Open(s.Claim.Proof).Rule.(*checker.Decomposition)
	if !isDecomposition || len(proofs.Parts) != 2*len(s.Records) {
		return nil, errors.New("its nodes and its proofs do not match")
	}
	for k := range s.Records {
		s.Records[k].own, s.Records[k].inner = proofs.Parts[2*k].Proof, proofs.Parts[2*k+1].Proof.Rule
	}
	s.Claim.Proof = certificate.Proof{}
	return s, nil
}
