# Runs the script or module that it is given, and prints each database that this turns to.
# It ends before the first connection to a server.
import contextlib
import json
import os
import runpy
import sys


def tell(engine, host, port, name):
    found = {"engine": engine, "host": host, "port": port, "name": name}
    print("\ndashboard-database:", json.dumps(found, default=str), flush=True)
    return engine


def watch_connections(owner, method, tell_of):
    original = getattr(owner, method)

    def connect(self, *args, **kwargs):
        if tell_of(self) != "sqlite":
            os._exit(0)
        return original(self, *args, **kwargs)

    setattr(owner, method, connect)


def tell_django(wrapper):
    return tell(wrapper.vendor, *map(wrapper.settings_dict.get, ["HOST", "PORT", "NAME"]))


def tell_sqlalchemy(url):
    return tell(url.get_backend_name(), url.query.get("host", url.host), url.port, url.database)


def new_engine(cls, pool=None, dialect=None, url=None, **options):
    if url:
        tell_sqlalchemy(url)
    return object.__new__(cls)


sys.path[0] = os.getcwd()
with contextlib.suppress(ImportError):
    from django.db.backends.base.base import BaseDatabaseWrapper

    watch_connections(BaseDatabaseWrapper, "connect", tell_django)
with contextlib.suppress(ImportError):
    from sqlalchemy.engine import Engine

    watch_connections(Engine, "raw_connection", lambda engine: tell_sqlalchemy(engine.url))
    Engine.__new__ = new_engine

del sys.argv[0]
run = runpy.run_path if sys.argv[0].endswith(".py") else runpy.run_module
run(sys.argv[0], run_name="__main__")
