// Package fetch downloads raw archives. A file gets its name only when it is whole and opens as an archive.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"daghar/internal/datasets/catalog"
	"daghar/internal/files/disk"
	"daghar/internal/files/source"
	"daghar/internal/run/work"
)

// A Client downloads into one data folder.
type Client struct {
	Data   string
	Mirror string // an address that serves a data folder; "" for each dataset's own
	Force  bool   // download even what is present

	HTTP     *http.Client
	Stall    time.Duration // a try is given up when no data arrives for this long
	Tries    int           // the download is given up after this many failures in a row
	Pause    time.Duration // the wait after the first failure; it doubles with each further one
	Sleep    func(context.Context, time.Duration) error
	Progress func(dataset string) work.Progress
	Warn     func(message string)
}

// NewClient gives a client that follows redirects and the proxy variables, keeps cookies in memory, and is silent.
func NewClient(data string) *Client {
	cookies, _ := cookiejar.New(nil) // it never fails
	return &Client{
		Data: data, HTTP: &http.Client{Jar: cookies}, Stall: time.Minute, Tries: 6, Pause: time.Second, Sleep: sleep,
		Progress: func(string) work.Progress { return func(float64, string) {} }, Warn: func(string) {},
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// A Result tells where a dataset now is.
type Result struct {
	Path       string `json:"path"`
	Downloaded bool   `json:"downloaded"`
	SHA256     string `json:"sha256,omitempty"` // none for a dataset that is unpacked
}

// Fetch makes sure that a dataset is present. A mirror may hold a zip in place of another kind of archive.
func (c *Client) Fetch(ctx context.Context, s catalog.Source) (Result, error) {
	r, err := c.fetchAs(ctx, s, s.Extension())
	if err != nil && c.Mirror != "" && s.Extension() != ".zip" {
		if zipped, err := c.fetchAs(ctx, s, ".zip"); err == nil {
			return zipped, nil
		}
	}
	return r, err
}

func (c *Client) fetchAs(ctx context.Context, s catalog.Source, extension string) (Result, error) {
	folder, name := filepath.Join(c.Data, s.Folder), path.Join(s.Folder, s.Folder+extension)
	r := Result{Path: filepath.Join(c.Data, filepath.FromSlash(name)), Downloaded: c.Force || !source.Present(folder)}
	if !r.Downloaded && !disk.Exists(r.Path) {
		return Result{Path: folder}, nil
	}
	address := s.URL
	if c.Mirror != "" {
		address = strings.TrimSuffix(c.Mirror, "/") + "/" + name
	}
	advice := ""
	if extension == ".rar" {
		advice = "; then " + source.RARAdvice
	}
	if r.Downloaded {
		if err := c.download(ctx, s.Folder, address, r.Path); err != nil {
			return r, fmt.Errorf("%s: %w; run this again, or open %s in a browser and save the file as %s%s",
				s.Folder, err, redactURL(address), r.Path, advice)
		}
	}
	if extension == ".rar" {
		c.Warn(fmt.Sprintf("%s: is a RAR archive, which daghar does not read; %s", r.Path, source.RARAdvice))
	}
	if err := c.recordChecksum(&r, name); err != nil {
		return r, err
	}
	if s.SHA256 != "" && s.SHA256 != r.SHA256 && extension == s.Extension() {
		c.Warn(fmt.Sprintf("%s: its SHA-256 is %s, but others report %s for this dataset; it is kept, and its views may differ "+
			"from theirs; if it was not repacked on purpose, check the dataset's page for a new version, or fetch it with --force",
			r.Path, r.SHA256, s.SHA256))
	}
	return r, nil
}

func (c *Client) download(ctx context.Context, name, address, target string) (err error) {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	hidden := filepath.Join(filepath.Dir(target), "."+filepath.Base(target))
	d := &download{Client: c, name: name, url: address, origin: hidden + ".origin", extension: path.Ext(target)}
	lock, err := disk.TryLock(hidden + ".lock")
	if errors.Is(err, disk.ErrLocked) {
		return errors.New("another daghar is downloading it")
	} else if err != nil {
		return err
	}
	if lock.Warning != "" {
		c.Warn(lock.Warning)
	}
	defer lock.Release()
	if d.part, err = os.OpenFile(hidden+".part", os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return err
	}
	if d.size, err = d.part.Seek(0, io.SeekEnd); err == nil {
		err = d.run(ctx)
	}
	if err = errors.Join(err, d.part.Sync(), d.part.Close()); err == nil {
		err = os.Rename(d.part.Name(), target)
	}
	if err == nil || d.size == 0 { // nothing is left to resume; a file that stays all the same is hidden and harmless
		_, _ = os.Remove(d.part.Name()), os.Remove(d.origin)
	}
	return err
}

// recordChecksum keeps the checksum of an archive, since the datasets publish none, and warns if it was another before.
func (c *Client) recordChecksum(r *Result, name string) error {
	list := filepath.Join(c.Data, disk.SumsFile)
	sums, err := disk.ReadSums(list)
	if err != nil {
		return err
	}
	if r.SHA256, err = disk.Sum(r.Path); err != nil {
		return err
	}
	if before := sums[name]; before != "" && before != r.SHA256 {
		c.Warn(fmt.Sprintf("%s: has changed: its SHA-256 was %s and is now %s, so its views may differ from earlier ones",
			r.Path, before, r.SHA256))
	}
	if !r.Downloaded { // a folder that needs nothing may well be read-only
		return nil
	}
	return disk.AddSum(list, name, r.SHA256)
}
