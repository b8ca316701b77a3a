package fetch

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func TestAPageDoesNotWipeWhatWasDownloaded(t *testing.T) {
	file, page := madeUpZip(t, 1), "<!DOCTYPE html><title>Sign in</title>"
	for name, answer := range map[string]http.HandlerFunc{
		"whole":                   cutAfter([]byte(page), len(page), false),
		"JSON":                    cutAfter([]byte(`{"error": "quota"}`), 18, false),
		"too short for a range":   serve([]byte(page)),
		"long enough for a range": serve([]byte(strings.Repeat(page, 100))),
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, cutAfter(file, 900, false), func(w http.ResponseWriter, request *http.Request) {
				if request.Header.Get("Cookie") == "" {
					answer(w, request)
				} else {
					serve(file)(w, request)
				}
			})
			if _, err := r.fetch(t); err == nil || !strings.Contains(err.Error(), "a web page") {
				t.Fatalf("got %v", err)
			}
			mirror, _ := url.Parse(r.Mirror)
			r.HTTP.Jar.SetCookies(mirror, []*http.Cookie{{Name: "signed", Value: "in"}})
			if _, err := r.fetch(t); err != nil || r.ranges[len(r.ranges)-1] != "bytes=900-" {
				t.Errorf("asked for %q and got %v", r.ranges, err)
			}
		})
	}
}

func TestAnArchiveMayBeCalledAPage(t *testing.T) {
	file := madeUpZip(t, 1)
	mislabel := func(answer http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, request *http.Request) {
			w.Header().Set("Content-Type", "text/html")
			answer(w, request)
		}
	}
	r := newRig(t, mislabel(cutAfter(file, 900, false)), mislabel(serve(file)))
	if _, err := r.fetch(t); err != nil || len(r.ranges) != 2 {
		t.Errorf("asked for %q and got %v", r.ranges, err)
	}
}
