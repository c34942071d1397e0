#!/usr/bin/python3
"""Tears every UPDATE BINARY of each job on OsEID, through pcscd and the p15 command.

  tear_oseid.py OSEID_CONSOLE ours | opensc | PATH_OF_AN_EARLIER_P15

The last argument says who initialises the card and writes its first keys. Each write is torn at one
seeded byte, with the rest old, 00 and FF in turn. oathtool judges the codes, and OpenSC must list the keys.
"""
import functools
import hashlib
import json
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[4]
sys.path.insert(0, str(ROOT.parent / "shared" / "tools"))
import virtual_reader  # noqa: E402

PIN = ["--pin", "pass:123456"]
SETUP = ["--init", "--puk", "pass:12345678", "--so-pin", "pass:87654321"]
OPENSC_INIT = """pkcs15-init -C --so-pin 87654321 --so-puk 87654321 --pin 123456 &&
  pkcs15-init --store-pin --auth-id 01 --pin 123456 --puk 12345678 --so-pin 87654321 --label user && pkcs15-init -F"""
UPDATE_BINARY = 0xD6
TORN = virtual_reader.torn


def secret(name):
    return hashlib.sha1(name.encode()).hexdigest()


@functools.cache
def codes(name):
    return subprocess.check_output(["oathtool", "--hotp", "-w", "300", secret(name)], text=True).split()


def key_file(keys):
    """Takes the name of each key's secret, by the key's id."""
    name = "-".join(keys.values()) + ".csv"
    rows = ["%s,hotp,%s,0" % (key, secret(value)) for key, value in keys.items()]
    pathlib.Path(name).write_text("\n".join(["id,algorithm,secret,counter", *rows]) + "\n")
    return [name, "--any-serial"]


class Bench:
    def __init__(self, reader, console):
        self.reader, self.card = reader, virtual_reader.OseidCard(console, "memory")
        self.random, self.tears, self.bad = random.Random(15), 0, 0
        self.save("blank")
        reader.insert(self.card)

    def save(self, name):
        shutil.copytree("memory", name, dirs_exist_ok=True)

    def restore(self, name):
        self.card.close()
        shutil.rmtree("memory")
        shutil.copytree(name, "memory")
        self.card.reset()

    def p15(self, *arguments, program=ROOT / "p15", statuses=(0,)):
        done = self.reader.run(program, *arguments, *PIN, capture_output=True, text=True)
        assert done.returncode in statuses, (arguments, done.returncode, done.stdout, done.stderr)
        return done.stdout

    def look(self):
        """Takes a code from each key. Returns its label, secret and counter, and the free bytes."""
        listed = self.p15("list", "--json", statuses=(0, 5))
        card = json.loads(listed) if '"keys"' in listed else {"keys": [], "token": {"freeBytes": None}}
        keys = {}
        for key in card["keys"]:
            code = self.p15("otp", key["id"]).strip()
            name = next(name for name in (key["id"], "other") if code in codes(name))
            keys[key["id"]] = (key["label"], name, codes(name).index(code))
        return keys, card["token"]["freeBytes"]

    def tear(self, job, write, kept, rest):
        virtual_reader.torn = lambda command, count: TORN(command, count, rest)
        self.reader.tear = (write, kept)
        self.p15(*job, statuses=(5,))
        self.reader.remove()
        self.card.reset()
        self.reader.insert(self.card)

    def tear_every_write(self, name, *job):
        """Leaves the card as the whole job does."""
        self.save("before")
        before, _ = self.look()
        self.restore("before")
        self.p15(*job)
        lengths = [command[4] for command, _ in self.reader.log if command[1] == UPDATE_BINARY]
        self.save("after")
        after, free = self.look()
        for write, length in enumerate(lengths, 1):
            self.tears += 1
            tear = write, self.random.randrange(length), (None, 0x00, 0xFF)[self.tears % 3]
            self.restore("before")
            try:
                self.tear(job, *tear)
                self.judge(job, before, after, free)
            except (AssertionError, StopIteration) as failure:
                self.bad += 1
                print("BAD", name, tear, repr(failure), flush=True)
        print("%s: %d writes torn" % (name, len(lengths)), flush=True)
        self.restore("after")

    def judge(self, job, before, after, free):
        self.save("torn")
        now, _ = self.look()
        for key in {*before, *after, *now}:
            assert now.get(key) in (before.get(key), after.get(key)), (key, now)
        self.restore("torn")
        self.p15("check", "--repair", statuses=(0,) if before else (0, 5))
        if job[0] != "otp" or now == before:
            # A deletion that was finished by the repair finds no key.
            self.p15(*job, statuses=(0, 3) if job[0] == "delete" else (0,))
        self.p15("check")
        dump = self.reader.run("pkcs15-tool", "--list-secret-keys", capture_output=True, text=True).stdout
        assert sorted(re.findall(r"Secret .*\[(.*)]", dump)) == sorted(key[0] for key in after.values()), dump
        assert self.look() == (after, free)


def main():
    virtual_reader.isolate()
    console, maker = os.path.abspath(sys.argv[1]), sys.argv[2]
    program = ROOT / "p15" if maker in ("ours", "opensc") else os.path.abspath(maker)
    with tempfile.TemporaryDirectory() as folder, virtual_reader.Reader() as reader:
        os.chdir(folder)
        bench = Bench(reader, console)
        first = key_file({"a": "a", "bb": "bb"})
        if maker == "ours":
            bench.tear_every_write("init", "personalise", *first, *SETUP)
        else:
            if maker == "opensc":
                reader.run("sh", "-c", OPENSC_INIT, check=True, capture_output=True)
            bench.p15("personalise", *first, *SETUP, program=program)
        bench.tear_every_write("add", "personalise", *key_file({"ccc": "ccc"}))
        bench.tear_every_write("replace", "personalise", *key_file({"bb": "other"}), "--replace")
        bench.tear_every_write("label", "update", "bb", "--label", "a longer label")
        bench.tear_every_write("counter", "update", "bb", "--counter", "255")
        bench.tear_every_write("otp", "otp", "bb")
        bench.save("whole")
        bench.tear(("delete", "a", "--yes"), 5, 1, 0xFF)
        bench.tear_every_write("repair", "check", "--repair")
        bench.restore("whole")
        bench.tear_every_write("delete", "delete", "a", "--yes")
        if program != ROOT / "p15":
            bench.tear_every_write("upgrade", "upgrade")
        bench.card.close()
    print("%d tears, %d bad" % (bench.tears, bench.bad))
    return 1 if bench.bad else 0


if __name__ == "__main__":
    sys.exit(main())
