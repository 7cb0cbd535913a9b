"""The phone's decoder beside zxing-cpp, on the same degraded pictures."""

import base64
import io
import random
from collections.abc import Iterator

from PIL import Image, ImageChops, ImageDraw, ImageEnhance, ImageFilter
from playwright.sync_api import sync_playwright

from benchmarks.figure import Figure
from crewapp.documents import papers, pdf
from crewapp.register import demo
from crewapp.signing.fields import NAME_LIMIT, NOTE_LIMIT, PLACE_LIMIT, TRAIN_LIMIT
from crewapp.web.templating import built_assets
from harness import journeys
from harness.installation import Installation
from harness.phone import Phone
from harness.pictures import code_in, encoded, pdf_pages
from harness.servers import Server

EACH = 100
_SIDE = 900
_DECODE = """async ([url, bytes]) => {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))]));
  return (await (await import(url)).decode(picture, picture.width, picture.height))[0];
}"""


def _blur(picture: Image.Image, strength: float, _chance: random.Random) -> Image.Image:
    return picture.filter(ImageFilter.GaussianBlur(3 * strength))


def _tilt(picture: Image.Image, strength: float, chance: random.Random) -> Image.Image:
    lean = 0.25 * strength * _SIDE
    leaning = picture.transform(
        picture.size,
        Image.Transform.QUAD,
        (-lean, 0, 0, _SIDE, _SIDE, _SIDE, _SIDE + lean, 0),
        Image.Resampling.BILINEAR,
        fillcolor=128,
    )
    return leaning.rotate(chance.uniform(-40, 40), Image.Resampling.BILINEAR, fillcolor=128)


def _glare(picture: Image.Image, strength: float, chance: random.Random) -> Image.Image:
    light, x, y = Image.new("L", picture.size), chance.uniform(250, 650), chance.uniform(250, 650)
    ImageDraw.Draw(light).ellipse((x - 130, y - 90, x + 130, y + 90), fill=round(120 + 135 * strength))
    return ImageChops.screen(picture, light.filter(ImageFilter.GaussianBlur(45)))


def _low_light(picture: Image.Image, strength: float, chance: random.Random) -> Image.Image:
    noise = Image.frombytes("L", picture.size, chance.randbytes(_SIDE * _SIDE))
    return Image.blend(
        ImageEnhance.Brightness(picture).enhance(0.5 - 0.35 * strength), noise, 0.12 * strength
    )


def _fold(picture: Image.Image, strength: float, chance: random.Random) -> Image.Image:
    at, lost = chance.randrange(330, 570), round(6 * strength)
    folded = picture.copy()
    folded.paste(
        ImageEnhance.Brightness(picture.crop((0, at + lost, _SIDE, _SIDE))).enhance(1 - 0.3 * strength),
        (0, at),
    )
    ImageDraw.Draw(folded).line((0, at, _SIDE, at), fill=210, width=1 + lost)
    return folded


def degraded(original: Image.Image, seed: int) -> Iterator[bytes]:
    chance = random.Random(seed)
    for harm in [_blur, _tilt, _glare, _low_light, _fold] * (EACH // 5):
        width = chance.randrange(480, 700)
        frame = Image.new("L", (_SIDE, _SIDE), 128)
        frame.paste(original.resize((width, width), Image.Resampling.LANCZOS), ((_SIDE - width) // 2,) * 2)
        held = frame.rotate(chance.uniform(-4, 4), Image.Resampling.BILINEAR, fillcolor=128)
        yield encoded(harm(held, chance.uniform(0.2, 1), chance), "JPEG")


def _longest_document(phone: Phone) -> Image.Image:
    """A signed advice with every typed field filled with three-byte letters."""
    journeys.reach_the_plan(phone.install("GUARD"))
    journeys.protect_the_rear(phone)
    journeys.give_the_place(phone, train="क" * TRAIN_LIMIT, km="क" * PLACE_LIMIT)
    phone.type("Last vehicle at km or post", "क" * PLACE_LIMIT)
    journeys.choose_cause(phone, "Stalled on a gradient")
    journeys.pick(phone, "help", 1)
    phone.tap("A note, your name, or other detonators")
    phone.type("Note", "क" * NOTE_LIMIT)
    phone.type("Your name", "क" * NAME_LIMIT)
    phone.tap("Write the advice")
    phone.sees("Is this right?")
    phone.tap("Write the advice")
    phone.sees("Say this")
    return journeys.advice_code(phone)


def measure(line: Installation) -> Iterator[Figure]:
    with line.opened():
        front = pdf_pages(pdf.render(papers.authority(demo.sample_ticket(), copy=False)), 300)[0]
    server, right, wrong = Server(line.app), {"ours": 0, "zxing-cpp": 0}, 0
    with sync_playwright() as playwright:
        phone = Phone(playwright, line.folder / "phone", server.url, device_scale_factor=2)
        # The lower right of the ticket: its QR and the print round it.
        for seed, original in enumerate((front.crop((950, 1320, 1740, 2110)), _longest_document(phone))):
            truth = code_in(original)
            assert truth
            for picture in degraded(original, seed):
                read = phone.page.evaluate(
                    _DECODE, [built_assets()["decoder.js"], base64.b64encode(picture).decode()]
                )
                right["ours"] += read == truth
                wrong += read not in (None, truth)
                right["zxing-cpp"] += code_in(Image.open(io.BytesIO(picture))) == truth
    server.stop()
    ours, baseline = (100 * count / (2 * EACH) for count in right.values())
    yield Figure(
        f"degraded pictures read, of {2 * EACH}", "%", ours, baseline, at_least=(baseline - 2) / baseline
    )
    yield Figure("wrong reads", "", wrong, at_most=0)
