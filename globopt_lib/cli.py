"""The `globopt` command."""

import argparse
import ipaddress
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .course import files, servers


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"globopt: {message}. See '{self.prog} --help'.\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status. A mistake gets one line."""
    given = _parser().parse_args((sys.argv[1:] if argv is None else argv) or ["lab"])
    try:
        return given.action(given) or 0
    except (ValueError, TypeError, OSError) as error:
        print(f"globopt: {' '.join(str(error).split())}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nglobopt: Interrupted. Run the same command to go on.", file=sys.stderr)
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="globopt", description="A course on global optimization. Alone, it runs 'lab'.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(action: Any, *, folder: bool = True, server: bool = False) -> argparse.ArgumentParser:
        sub = commands.add_parser(action.__name__.strip("_"), help=action.__doc__, description=action.__doc__)
        sub.set_defaults(action=action)
        if folder:
            about = "the folder of your notebooks (default: globopt-course)"
            sub.add_argument("dir", metavar="DIR", nargs="?", type=Path, default="globopt-course", help=about)
        if server:
            sub.add_argument("--port", type=_port, help="the port to listen on (default: a free one)")
            sub.add_argument("--no-browser", action="store_true", help="only print the address")
        return sub

    command(_init)
    command(_lab, server=True)
    about = "the address to listen on (default: 127.0.0.1); anyone who can reach it can use the app"
    command(_serve, server=True).add_argument("--ip", type=_address, default="127.0.0.1", help=about)
    command(_export).add_argument("--out", type=Path, help="the folder for the pages (default: DIR/html)")
    study = command(_study, folder=False)
    study.add_argument("name", metavar="NAME", nargs="?", help="the study to run; without it, list them")
    study.add_argument("--describe", action="store_true", help="show the study's parameters, and stop")
    study.add_argument("--out", metavar="DIR", type=Path, default="results", help="(default: results)")
    study.add_argument("--workers", metavar="N", type=int, default=1, help="processes; -1 for one per core")
    study.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    study.add_argument("--seed", type=int, default=0, help="(default: 0)")
    about = "change a parameter, as in --set 'budgets=[100, 1000]'"
    study.add_argument("--set", metavar="KEY=VALUE", type=_setting, action="append", default=[], help=about)
    return parser


def _init(given: argparse.Namespace) -> None:
    """Copy the notebooks into a folder. A file that is there is never overwritten."""
    copied, kept = files.init(given.dir)
    for path in copied:
        print(f"Copied {path}")
    for path in kept:
        print(f"Kept {path}, which already exists")


def _lab(given: argparse.Namespace) -> int:
    """Open the course in JupyterLab, copying the notebooks first if needed."""
    files.init(given.dir)
    return servers.lab(given.dir, _server_options(given))


def _serve(given: argparse.Namespace) -> int:
    """Serve the course as a web app without code cells, through Voilà."""
    files.init(given.dir)
    return servers.serve(given.dir, given.ip, _server_options(given))


def _export(given: argparse.Namespace) -> None:
    """Write the course as static web pages, with the pictures last saved in the notebooks."""
    from .course.export import export  # nbconvert is slow to load

    files.init(given.dir)
    print(f"Wrote the pages. Open {export(given.dir, given.out or given.dir / 'html')}")


def _study(given: argparse.Namespace) -> None:
    """List the studies that recompute the sources' tables, or run one."""
    from .studies import list_studies, run_study  # pandas is slow to load, and only studies need it
    from .studies.store import plain
    from .studies.study import find_study

    if given.name is None:
        for name, summary in list_studies().items():
            print(f"{name:<26}{summary}")
        return
    study = find_study(given.name)
    parameters = study.parameters(dict(given.set))
    if given.describe:
        print(study.summary, *(f"  {key}={json.dumps(v)}" for key, v in plain(parameters).items()), sep="\n")
        return
    where = {"out": given.out, "workers": given.workers, "scheduler": given.scheduler}
    rows = run_study(study.name, seed=given.seed, **where, **parameters)
    print(f"Wrote {len(rows)} rows to {given.out / study.name}.json")


def _server_options(given: argparse.Namespace) -> list[str]:
    return [f"--port={given.port}"] * (given.port is not None) + ["--no-browser"] * given.no_browser


def _address(text: str) -> str:
    try:
        return text if text == "localhost" else str(ipaddress.ip_address(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not an IP address such as 127.0.0.1") from None


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form KEY=VALUE")
    try:
        return key, json.loads(value)
    except ValueError:
        return key, value
