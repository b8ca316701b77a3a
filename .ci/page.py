#!/usr/bin/python3
"""Open a report and a page of timelines in headless Chromium at two widths, and check what the browser made of them."""

import html
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# The pages allow no script, so a page around each does the measuring.
PROBE = """<iframe src="%s" style="width: %dpx; height: 900px; border: 0" onload="
  const page = this.contentDocument, box = e => e.getBoundingClientRect();
  document.body.textContent = JSON.stringify({
    images: [...page.images].filter(i => i.naturalWidth > 500 && box(i).width > 250).length,
    drawings: [...page.querySelectorAll('svg')].filter(s => box(s).height > 80 && s.querySelectorAll('path').length > 5).length,
    shaded: [...page.querySelectorAll('.heat td')].filter(c => getComputedStyle(c).backgroundColor == 'rgb(0, 90, 142)').length,
    bands: [...page.querySelectorAll('.model')].map(s => [...s.children].reduce((sum, r) => sum + box(r).width, 0) / box(s).width),
    signals: [...page.querySelectorAll('.signal path')].filter(p => box(p).width > 250 && box(p).height > 10).length,
    ticks: [...page.querySelectorAll('.ticks span')].filter(t => box(t).right <= box(t.parentNode).right).length,
    scripts: page.scripts.length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    named: page.body.innerText.includes('<script>'),
  })"></iframe>"""


def look(page, width):
    with tempfile.TemporaryDirectory() as scratch:
        probe = Path(scratch, "probe.html")
        probe.write_text(PROBE % (Path(page).resolve().as_uri(), width))
        dom = subprocess.run(
            ["chromium", "--headless", "--no-sandbox", "--disable-background-networking", "--allow-file-access-from-files",
             f"--user-data-dir={scratch}", "--dump-dom", probe.as_uri()],
            check=True, capture_output=True, text=True, timeout=120).stdout
    seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
    print(Path(page).name, width, seen)
    assert seen["scripts"] == 0 and seen["named"], "a user's name did not stay text"
    assert seen["overflow"] <= 0, "the page is wider than the screen"
    return seen


for width in 1200, 360:
    seen = look(sys.argv[1], width)
    assert seen["images"] == 4 and seen["drawings"] == 16 and seen["shaded"] >= 2, "a figure is missing"
    seen = look(sys.argv[2], width)
    assert seen["signals"] == 1 and seen["ticks"] >= 3, "the signal or its axis is missing"
    assert len(seen["bands"]) == 1 and 0.9 < seen["bands"][0] < 0.97, "the activities do not cover 15 of the 16 seconds"
