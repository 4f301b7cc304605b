"""Write the pages and pictures that come from the code: python docs/generate.py"""

from pathlib import Path

from PIL import Image

from pitchline.cli.examples import EXAMPLES, example
from pitchline.cli.flags import flag_of
from pitchline.exporters.job import Job
from pitchline.exporters.options import ExportOptions
from pitchline.exporters.png import pieces_of
from pitchline.exporters.render import render
from pitchline.geometry.kinds import KINDS, design_class
from pitchline.parameters.declarations import REQUIRED
from pitchline.parameters.errors import show
from pitchline.templates.family import BuildOptions

DOCS = Path(__file__).parent

HEADLINE = ["planetary", "bevel", "cam", "cones"]


def parameter_table(parameters):
    yield "\n| flag | accepts | default | meaning |\n| --- | --- | --- | --- |"
    for name, item in parameters.items():
        default = "required" if item.default is REQUIRED else show(item.default or None)
        default = {"none": "", "True": "yes"}.get(default, default)
        accepts = item.accepts + (", a list" if item.many else "") + (" †" if item.each else "")
        yield f"| `{flag_of(name)}` | {accepts} | {default} | {item.help} |"
    yield ""


def reference():
    """Each kind's own parameters, then the groups that kinds share."""
    lines = [
        "# Parameters\n",
        "Made from the declarations by `docs/generate.py`. A Python keyword is the flag with",
        "underscores. † marks what a set takes once for all parts, or once for each. A value in",
        "parentheses is the one used when the parameter is left out.\n",
    ]
    classes, groups = {kind: design_class(kind) for kind in KINDS}, {}
    for kind, cls in classes.items():
        shared = [b for b in cls.__mro__[1:] if vars(b).get("_own") and b not in classes.values()]
        groups |= dict.fromkeys(shared)
        taken = [item for base in shared for item in base._own.values()]
        own = {n: item for n, item in cls.parameters.items() if not any(item is t for t in taken)}
        links = ", ".join(f"[{base.__name__}](#{base.__name__.lower()})" for base in shared)
        lines += [f"## `{kind}`\n", f"`pl.{cls.__name__}`. {cls.__doc__.splitlines()[0]}"]
        lines += [*(parameter_table(own) if own else [""]), f"It also takes: {links}.\n"]
    lines.append("## Shared groups\n")
    for group in (*groups, ExportOptions, BuildOptions):
        lines += [f"### {group.__name__}\n", group.__doc__.splitlines()[0]]
        lines += parameter_table(group._own)
    return "\n".join(lines)


def gallery():
    lines = ["# Gallery\n", "Add `-o FILE` to a command to write the part.\n"]
    lines.append("| picture | command |\n| --- | --- |")
    lines += [f"| ![{n}](images/{n}.png) | `pitchline {line}` |" for n, line in EXAMPLES.items()]
    return "\n".join([*lines, ""])


PAGES = {"parameters.md": reference, "gallery.md": gallery}


def picture(name, size):
    return render(pieces_of(Job(example(name))), size)


def save(image, name):
    image.quantize(96, dither=Image.Dither.NONE).save(DOCS / "images" / name, optimize=True)


if __name__ == "__main__":
    for page, make in PAGES.items():
        (DOCS / page).write_text(make(), encoding="utf-8")
    for name in EXAMPLES:
        save(picture(name, 380), f"{name}.png")
    strip = Image.new("RGB", (230 * len(HEADLINE), 200), "white")
    for n, name in enumerate(HEADLINE):
        image = picture(name, 230)
        image.thumbnail((230, 200))
        strip.paste(image, (230 * n + (230 - image.width) // 2, (200 - image.height) // 2))
    save(strip, "headline.png")
