package fetch

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"daghar/internal/version"
)

// maxSize bounds a download, far above the largest dataset.
const maxSize = 64 << 30

// A download is a transfer in progress. The bytes so far are kept in a hidden file, so that a later run can resume.
type download struct {
	*Client
	name, url string
	extension string // the last extension of the file, so .gz for a .tar.gz
	part      *os.File
	origin    string // the file that records which URL, and which ETag or date, part came from
	size      int64  // the bytes in part
	resumed   bool
	unsized   bool // the server stated no length, so the end of its answer need not be the end of the file
	afresh    bool // ask for the whole file; part stays until that begins to arrive
}

// A transientError is a failure after which another try may succeed.
type transientError struct {
	error
	wait time.Duration // the pause that the server asked for
}

// run tries until the archive is whole. A try that gets further than all before it resets the count of failures.
func (d *download) run(ctx context.Context) error {
	const longestWait = 10 * time.Minute
	furthest := d.size
	for failures := 0; ; {
		err := d.try(ctx)
		if err == nil {
			err = d.check(ctx)
		}
		transient, isTransient := errors.AsType[transientError](err)
		if failures++; d.size > furthest {
			furthest, failures = d.size, 1
		}
		wait := max(transient.wait, d.Pause<<(failures-1))
		switch {
		case !isTransient || ctx.Err() != nil:
			return err
		case failures >= d.Tries:
			return fmt.Errorf("%w, %d times in a row", err, failures)
		case wait > longestWait:
			return fmt.Errorf("%w, and asks for a pause of %v", err, wait.Round(time.Minute))
		}
		d.Warn(fmt.Sprintf("%s: %v; trying again in %v", d.name, err, wait.Round(time.Millisecond)))
		if err := d.Sleep(ctx, wait); err != nil {
			return err
		}
	}
}

// try makes one request for the bytes that are still missing.
func (d *download) try(ctx context.Context) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(d.Stall, func() { cancel(fmt.Errorf("the server sent nothing for %v", d.Stall)) })
	defer watchdog.Stop()

	request, err := d.request(ctx)
	if err != nil {
		return err
	}
	response, err := d.HTTP.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		if lookup, ok := errors.AsType[*net.DNSError](err); ok && lookup.IsNotFound {
			return lookup
		}
		return transientError{error: cmp.Or(context.Cause(ctx), failure.Err)}
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	body := bufio.NewReader(response.Body)
	total, err := d.handleResponse(ctx, response, body)
	if err != nil {
		return err
	}
	d.unsized = total < 0
	for buffer := make([]byte, 256<<10); total < 0 || d.size < total; {
		watchdog.Reset(d.Stall)
		n, readErr := body.Read(buffer)
		if _, err := d.part.WriteAt(buffer[:n], d.size); err != nil {
			return err
		}
		d.size += int64(n)
		d.Progress(d.name)(float64(d.size)/float64(max(total, d.size, 1)), "")
		switch {
		case max(d.size, total) > maxSize:
			return fmt.Errorf("the file is larger than %d GiB", maxSize>>30)
		case d.size == total, errors.Is(readErr, io.EOF) && total < 0:
			return nil
		case readErr != nil:
			return transientError{error: cmp.Or(context.Cause(ctx), fmt.Errorf("the connection broke after %d bytes", d.size))}
		}
	}
	return nil
}

func (d *download) request(ctx context.Context) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.url, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "daghar/"+version.Program)
	request.Header.Set("Accept-Encoding", "identity") // so that ranges count the file's own bytes
	origin, _ := os.ReadFile(d.origin)                // without it, the download starts afresh
	if validator, same := strings.CutPrefix(string(origin), redactURL(d.url)+"\n"); same && d.size > 0 && !d.afresh {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", d.size))
		if validator != "" {
			request.Header.Set("If-Range", validator)
		}
	}
	return request, nil
}

func (d *download) restart() error {
	d.size, d.resumed, d.afresh = 0, false, false
	return d.part.Truncate(0)
}

// redactURL gives an address without its password.
func redactURL(address string) string {
	if u, err := url.Parse(address); err == nil {
		return u.Redacted()
	}
	return address
}
