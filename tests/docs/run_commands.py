"""Runs the commands that the documentation shows, and prints each as "PAGE: COMMAND".

usage: run_commands.py SOURCE_DIRECTORY INPUT_DIRECTORY

They come from the code blocks of the Markdown and man pages, and from the examples of --help.
Each page starts from a fresh copy of the inputs. Only the programs below are ever started: any
other line must be excused in not_run.txt.
"""
import fnmatch
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAMS = ["prgraph-convert", "prgraph-run", "prgraph-info"]
HELPERS = ["mv", "tar", "unzip"]


def code_blocks(text):
    fenced = re.findall(r"^```\w*\n(.*?)^```$", text, re.M | re.S)
    indented = re.findall(r"(?<=\n\n)(?:    .*\n)+", re.sub(r"(?ms)^```.*?^```$", "", text))
    return "".join(indented + fenced)


def help_examples(program):
    text = subprocess.check_output([program, "--help"], text=True)
    examples = text.split("\n\n")[0].split("\n", 1)[1]
    return re.sub(r"(?<=\S)   +.*", "", examples)  # the remarks beside them


def pages(source):
    for path in [source / "README.md", *sorted(source.glob("docs/*.md")),
                 *sorted(source.glob("docs/man/*.scd"))]:
        yield str(path.relative_to(source)), code_blocks(path.read_text("utf-8"))
    for program in PROGRAMS:
        yield f"{program} --help", help_examples(program)


def commands(code):
    joined = re.sub(r"(\\|(?<=&&)|(?<=\|))\n *", " ", code)
    lines = (line.strip() for line in joined.splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def is_runnable(command):
    parts = re.split(r"[|&;`]+|[$<>]\(", command)
    return all(part.strip().split(" ")[0] in PROGRAMS + HELPERS for part in parts)


def main(source, inputs):
    listing = Path(__file__).with_name("not_run.txt").read_text().splitlines()
    excuses = [line.strip() for line in listing if line.startswith(" ")]
    failures = []
    for page, code in pages(source):
        directory = shutil.copytree(inputs, tempfile.mkdtemp(dir="."), dirs_exist_ok=True)
        for command in commands(code):
            label = f"{page}: {command}"
            if any(fnmatch.fnmatchcase(label, excuse) for excuse in excuses):
                continue
            if not is_runnable(command):
                failures.append(f"{label}\nis not in tests/docs/not_run.txt, and cannot be run")
                continue
            result = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=directory,
                                    capture_output=True, text=True)
            print(label)
            if result.returncode != 0:
                failures.append(f"{label}\ngave {result.returncode}: {result.stderr}")
    sys.exit("\n".join(failures) or None)


main(Path(sys.argv[1]), Path(sys.argv[2]))
