"""Prints which interpreter this is, and where its packages are."""
import json
import sys

print(json.dumps({
    "executable": sys.executable,
    "version": "%d.%d.%d" % sys.version_info[:3],
    "sites": [path for path in sys.path if path.endswith(("site-packages", "dist-packages"))],
}))
