"""A throwaway PostgreSQL cluster, reached only through a socket in its own temporary folder."""

import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict

USER = "reliefcheck"


def server_programs():
    """The folder of initdb, which Debian keeps off the PATH."""
    on_path = shutil.which("initdb")
    found = [Path(on_path).resolve()] if on_path else sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    assert found, "These tests need the PostgreSQL server's programs: run scripts/system-packages."
    return found[-1].parent


class Cluster:
    def __init__(self):
        self.programs = server_programs()
        self.folder = Path(tempfile.mkdtemp(prefix="pg-"))
        self.data = self.folder / "data"
        # PostgreSQL refuses to run as root.
        self.owner = "nobody" if os.geteuid() == 0 else None
        self.numbers = itertools.count(1)

    def __enter__(self):
        if self.owner:
            shutil.chown(self.folder, self.owner)
        self.run("initdb", "--no-sync", "--auth=trust", f"--username={USER}", "--encoding=UTF8", "--locale=C")
        self.start()
        return self

    def __exit__(self, *_):
        try:
            self.stop()
        finally:
            shutil.rmtree(self.folder)

    def run(self, program, *arguments):
        command = [self.programs / program, "-D", self.data, *arguments]
        done = subprocess.run(command, user=self.owner, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    def start(self):
        settings = f"-k {self.folder} -c listen_addresses='' -c fsync=off -c shared_buffers=16MB"
        self.run("pg_ctl", "--wait", "--log", self.folder / "log", "-o", settings, "start")

    def stop(self):
        """Without warning, as a crash would."""
        self.run("pg_ctl", "--wait", "--mode=immediate", "stop")

    def address(self, database):
        return f"postgresql://{USER}@/{database}?host={self.folder}"

    def new_database(self, options="", *settings):
        name = f"site{next(self.numbers)}"
        with psycopg.connect(self.address("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
            for setting in settings:
                connection.execute(f"ALTER DATABASE {name} SET {setting}")
        return self.address(name)

    def drop_database(self, address):
        """Its files are removed several times faster before they have reached the disk."""
        name = conninfo_to_dict(address)["dbname"]
        with psycopg.connect(self.address("postgres"), autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} (FORCE)")
