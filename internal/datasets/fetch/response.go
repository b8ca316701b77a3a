package fetch

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"
)

// handleResponse prepares the partial file for the body. It gives the size of the whole file, or -1 if that is unknown.
func (d *download) handleResponse(ctx context.Context, response *http.Response, body *bufio.Reader) (total int64, err error) {
	statusErr := fmt.Errorf("the server answers %s", response.Status)
	span, whole, _ := strings.Cut(response.Header.Get("Content-Range"), "/")
	if total, err = strconv.ParseInt(whole, 10, 64); err != nil {
		total = -1
	}
	switch status := response.StatusCode; {
	case status == http.StatusOK:
		return response.ContentLength, d.begin(ctx, response.Header, body)
	case status == http.StatusPartialContent && strings.HasPrefix(span, fmt.Sprintf("bytes %d-", d.size)) &&
		!isPartOfPage(response.Header, body),
		status == http.StatusRequestedRangeNotSatisfiable && total == d.size:
		d.resumed = true
		return total, nil
	case status == http.StatusPartialContent, status == http.StatusRequestedRangeNotSatisfiable:
		d.afresh = true
		return 0, transientError{error: errors.New("the server cannot go on where the download stopped")}
	case status == http.StatusRequestTimeout, status == http.StatusTooManyRequests, status >= 500:
		return 0, transientError{statusErr, retryAfter(response.Header.Get("Retry-After"))}
	}
	return 0, statusErr
}

// begin empties the partial file for a body that starts at the first byte, once it is clear that this is no page to sign in
// on or the like. The bytes decide, since servers give archives all sorts of types.
func (d *download) begin(ctx context.Context, header http.Header, body *bufio.Reader) error {
	const enough = 16 // each kind of archive has its signature within these
	start, err := body.Peek(enough)
	if len(start) == 0 || err != nil && !errors.Is(err, io.EOF) {
		return transientError{error: cmp.Or(context.Cause(ctx), errors.New("the connection broke before the file began"))}
	}
	if isText(start) {
		return errors.New("the server sent a web page or other text, not an archive")
	}
	validator := header.Get("ETag")
	if validator == "" || strings.HasPrefix(validator, "W/") {
		validator = header.Get("Last-Modified")
	}
	return errors.Join(d.restart(), os.WriteFile(d.origin, []byte(redactURL(d.url)+"\n"+validator), 0o666))
}

// isPartOfPage tells whether a range was cut from a web page. The middle of an archive may be text too, so the type must agree.
func isPartOfPage(header http.Header, body *bufio.Reader) bool {
	if !strings.HasPrefix(header.Get("Content-Type"), "text/html") {
		return false
	}
	start, _ := body.Peek(512) // a shorter body is judged by what there is
	return isText(start)
}

func isText(start []byte) bool { return strings.HasPrefix(http.DetectContentType(start), "text/") }

// retryAfter reads seconds or a date, and gives 0 for anything else.
func retryAfter(text string) time.Duration {
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(text); err == nil {
		return time.Until(date)
	}
	return 0
}
