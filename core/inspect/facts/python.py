"""Prints where this interpreter and its packages are."""
import json
import sys

print(json.dumps({
    "executable": sys.executable,
    "sites": [path for path in sys.path if path.endswith(("site-packages", "dist-packages"))],
}))
