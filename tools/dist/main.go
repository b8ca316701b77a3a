// Command dist builds an archive of the program for each system, in the folder dist. Run it with `make dist`.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"daghar/internal/files/archive"
	"daghar/internal/files/disk"
	"daghar/internal/version"
)

const folder, program = "dist", "./cmd/daghar"

func main() {
	log.SetFlags(0)
	sums := disk.Sums{}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			name, sum, err := pack(system, processor)
			if err != nil {
				log.Fatalf("%s on %s: %v", system, processor, err)
			}
			sums[name] = sum
			fmt.Println(filepath.Join(folder, name))
		}
	}
	if err := sums.Write(filepath.Join(folder, disk.SumsFile)); err != nil {
		log.Fatal(err)
	}
}

// goFor prepares a go command for a target.
func goFor(system, processor string, args ...string) *exec.Cmd {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	return cmd
}

func pack(system, processor string) (name, sum string, err error) {
	scratch, err := os.MkdirTemp("", "daghar-dist-")
	if err != nil {
		return "", "", err
	}
	defer os.RemoveAll(scratch)
	binary := filepath.Join(scratch, "daghar")
	build := goFor(system, processor, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", binary, program)
	if err := build.Run(); err != nil {
		return "", "", err
	}
	licences, err := notices(system, processor)
	if err != nil {
		return "", "", err
	}

	name = fmt.Sprintf("daghar_%s_%s_%s", version.Program, system, processor)
	members := []archive.Member{
		archive.File("daghar", binary), archive.File("LICENSE", "LICENSE"), archive.File("README.md", "README.md"),
		archive.Bytes(noticesFile, licences),
	}
	members[0].Executable = true
	extension, write := ".tar.gz", func(w io.Writer) error { return archive.TarGz(w, members) }
	if system == "windows" {
		members[0].Name += ".exe"
		extension, write = ".zip", func(w io.Writer) error { return archive.Zip(w, archive.Deflated, members) }
	}
	sum, err = disk.Write(filepath.Join(folder, name+extension), write)
	return name + extension, sum, err
}
