"""Makes the screenshots: runs the program in tmux and paints what is on the screen. Usage: capture.py PROGRAM"""
import re
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "tests" / "program"))
from terminal import Terminal  # noqa: E402

Colour = tuple[int, int, int]
BACKGROUND, FOREGROUND = (24, 26, 31), (216, 219, 224)
PALETTE = {31: (240, 105, 105), 32: (130, 205, 120), 35: (220, 135, 225), 36: (95, 195, 210)}
CELL_WIDTH, CELL_HEIGHT, BORDER = 9, 18, 10
READING_SECONDS = 5
FONTS = [ImageFont.truetype(name, 15) for name in ("DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf")]
FALLBACK = ImageFont.truetype("DejaVuSans.ttf", 11)


@dataclass
class Shot:
    name: str
    size: tuple[int, int]
    lines: list[str]
    last_text: str


SHOTS = [
    Shot("stepping", (80, 24), ["1", "1", "1", "2", "1", "1"], "step 6/6"),
    Shot("plot", (80, 24), ["goto Participant(1).late_ack and Participant(2).late_ack", "plot coor.x coor.y", "pick 1"], "closed"),
    Shot("queries", (100, 32), ["check", "queries"], "all as expected"),
    Shot("explanation", (80, 24), ["Spec 2(b)", "replay"], "Point of no return"),
    Shot("chart", (120, 43), ["Spec 2(b)", "replay", "fold none", "chart"], "Timeline"),
    Shot("model", (132, 36), ["goto coor.wait_acks", "process coor"], "Automaton"),
]


def colours_of(style: set[int]) -> tuple[Colour, Colour]:
    ink = next((PALETTE[code] for code in style if code in PALETTE), FOREGROUND)
    if 2 in style:
        ink = (ink[0] * 3 // 5, ink[1] * 3 // 5, ink[2] * 3 // 5)
    return (BACKGROUND, ink) if 7 in style else (ink, BACKGROUND)


def restyle(style: set[int], codes: str) -> set[int]:
    for code in (int(part or 0) for part in codes.split(";")):
        style = set() if code == 0 else {old for old in style if not (30 <= old <= 39 and 30 <= code <= 39)} | {code}
    return style


def paint(screen: str, size: tuple[int, int]) -> Image.Image:
    image = Image.new("RGB", (size[0] * CELL_WIDTH + 2 * BORDER, size[1] * CELL_HEIGHT + 2 * BORDER), BACKGROUND)
    draw = ImageDraw.Draw(image)
    style: set[int] = set()
    x = y = BORDER
    for codes, character in re.findall(r"\x1b\[([0-9;]*)m|([\s\S])", screen):
        if not character:
            style = restyle(style, codes)
        elif character == "\n":
            x, y = BORDER, y + CELL_HEIGHT
        else:
            ink, paper = colours_of(style)
            draw.rectangle((x, y, x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1), paper)
            draw.text((x, y + 3 * (character == "⋰")), character, ink, FALLBACK if character == "⋰" else FONTS[1 in style])
            x += CELL_WIDTH
    return image


def take(program: str, shot: Shot) -> None:
    terminal = Terminal([program], shot.size)
    try:
        terminal.expect("zonestep>")
        for line in shot.lines:
            terminal.enter(line)
            time.sleep(0.5)
        terminal.expect(shot.last_text)
        paint(terminal.screen(colours=True), shot.size).quantize(128).save(HERE / f"{shot.name}.png", optimize=True)
    finally:
        terminal.close()


def animate_replay(program: str) -> None:
    """Each screen that differs from the last is a frame, which lasts as long as it did."""
    size = (132, 44)
    terminal = Terminal([program], size)
    try:
        terminal.expect("zonestep>")
        terminal.enter("Spec 2(b)")
        terminal.expect("counterexample")
        terminal.enter("process coor Participant(2)")
        terminal.enter("replay")
        terminal.expect("Point of no return")
        screens = [(terminal.screen(colours=True), time.monotonic() - READING_SECONDS)]
        terminal.enter("play")
        terminal.expect("playing")
        while "step 24/24" not in screens[-1][0]:
            if (screen := terminal.screen(colours=True)) != screens[-1][0]:
                screens.append((screen, time.monotonic()))
            time.sleep(0.06)
    finally:
        terminal.close()
    first, *later = (paint(screen, size) for screen, _ in screens[:-1])
    palette = first.quantize(64, Image.Quantize.MAXCOVERAGE)
    palette.save(
        HERE / "replay.gif",
        save_all=True,
        append_images=[frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in later],
        duration=[int(1000 * (end - start)) for (_, start), (_, end) in zip(screens, screens[1:])],
        loop=0,
    )


if __name__ == "__main__":
    animate_replay(str(Path(sys.argv[1]).resolve()))
    for each in SHOTS:
        take(str(Path(sys.argv[1]).resolve()), each)
