"""Runs the examples and the verification tests, and makes the manual's pictures and tables from them."""

import argparse
import importlib
import shutil
import subprocess
from pathlib import Path

import page
import paper_pulse
import paper_quadrants
import paper_spectrum
import paper_sphere
from plan import Plan

MANUAL = Path(__file__).resolve().parents[1]
PAGE = MANUAL / "verification.md"
STAGES = ("runs", "tables", "pictures", "astro")
LARGEST_PICTURE = 120_000


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--build", type=Path, default=Path("build"), help="the folder with the built programs")
    parser.add_argument("--output", type=Path, default=Path("build/figures"), help="the folder for all that is made")
    parser.add_argument("--published", action="store_true", help="go on to the published resolutions")
    parser.add_argument("--only", nargs="+", choices=STAGES, default=STAGES,
                        help="do just these; without `runs`, pictures are of the finest runs that have ended")
    parser.add_argument("--jobs", type=int, default=1, help="how many of the paper's runs go side by side")
    parser.add_argument("--install", action="store_true", help="put the tables and the shrunk pictures in the manual")
    arguments = parser.parse_args()
    if arguments.install and not shutil.which("pngquant"):
        parser.error("--install needs pngquant, which `make deps figures` installs")
    return arguments


def shrink(picture: Path, target: Path) -> None:
    """Copies a picture with as many colours as keep it small."""
    for colours in (128, 64, 32, 16):
        options = ["--force", "--strip", "--nofs", "--output", str(target)]
        subprocess.run(["pngquant", *options, str(colours), str(picture)], check=True)
        if target.stat().st_size < LARGEST_PICTURE:
            return
    raise SystemExit(f"{target} has {LARGEST_PICTURE} bytes or more; draw it smaller")


def main() -> None:
    arguments = parse_arguments()
    build, output = arguments.build, arguments.output
    output.mkdir(parents=True, exist_ok=True)
    plan = Plan(build, output, arguments.published)
    if "runs" in arguments.only:
        plan.run(arguments.jobs)
    if "tables" in arguments.only:
        page.write_test_tables(build, output)
    if "pictures" in arguments.only:
        for draw in (paper_quadrants.draw, paper_sphere.draw, paper_pulse.draw, paper_spectrum.draw):
            draw(plan)
    if "astro" in arguments.only:
        for script in sorted(Path(__file__).parent.glob("astro*.py")):
            importlib.import_module(script.stem).draw(build, output)

    text = page.fill_tables(PAGE.read_text(encoding="utf-8"), output)
    (output / PAGE.name).write_text(text.replace("](images/", "]("), encoding="utf-8")
    print(output / PAGE.name)
    if arguments.install:
        PAGE.write_text(text, encoding="utf-8")
        (MANUAL / "images").mkdir(exist_ok=True)
        for picture in sorted(output.glob("*.png")):
            shrink(picture, MANUAL / "images" / picture.name)


if __name__ == "__main__":
    main()
