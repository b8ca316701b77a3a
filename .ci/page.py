#!/usr/bin/python3
"""Open a report in headless Chromium at two widths, and check what the browser made of it."""

import html
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# The report allows no script, so a page around it does the measuring.
PROBE = """<iframe src="%s" style="width: %dpx; height: 900px; border: 0" onload="
  const page = this.contentDocument, box = e => e.getBoundingClientRect();
  document.body.textContent = JSON.stringify({
    images: [...page.images].filter(i => i.naturalWidth > 500 && box(i).width > 250).length,
    drawings: [...page.querySelectorAll('svg')].filter(s => box(s).height > 80 && s.querySelectorAll('path').length > 5).length,
    shaded: [...page.querySelectorAll('.heat td')].filter(c => getComputedStyle(c).backgroundColor == 'rgb(0, 90, 142)').length,
    scripts: page.scripts.length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    named: page.body.innerText.includes('<script>'),
  })"></iframe>"""

for width in 1200, 360:
    with tempfile.TemporaryDirectory() as scratch:
        probe = Path(scratch, "probe.html")
        probe.write_text(PROBE % (Path(sys.argv[1]).resolve().as_uri(), width))
        dom = subprocess.run(
            ["chromium", "--headless", "--no-sandbox", "--disable-background-networking", "--allow-file-access-from-files",
             f"--user-data-dir={scratch}", "--dump-dom", probe.as_uri()],
            check=True, capture_output=True, text=True, timeout=120).stdout
    seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
    print(width, seen)
    assert seen["images"] == 4 and seen["drawings"] == 16 and seen["shaded"] >= 2, "a figure is missing"
    assert seen["scripts"] == 0 and seen["named"], "a user's name did not stay text"
    assert seen["overflow"] <= 0, "the page is wider than the screen"
