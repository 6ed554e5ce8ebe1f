"""A cow, a goat or a sheep wearing a cluster. She faces left, and her floor is at y = 0."""

import math
from functools import cache

import numpy as np

from milkflow_ui.charts.model import Series
from milkflow_ui.views.pictures.shapes import (
    Outline,
    Point,
    blob,
    box,
    curve,
    oval,
    paint,
    polygon,
    ribbon,
)

# All three hold their udders in one place, so that one cluster fits.
CLAW: Point = (765, 72)
TEAT_CUP: Point = (718, 170)
HEIGHT = 760
_FACE = 140  # its middle, across


def _both_sides(outline: Outline) -> list[Outline]:
    """A feature on the right of the face, and its mirror image."""
    return [outline, (outline * (-1, 1) + (2 * _FACE, 0))[::-1]]


def _hoof(middle: float, width: float = 56) -> Outline:
    left, right = middle - width / 2, middle + width / 2
    return polygon((left - 9, 0), (right, 0), (right - 2, 36), (left + 3, 36))


def _limb(joints: list[Point], widths: list[float]) -> Outline:
    middle = curve(*joints, steps=3)
    along = np.linspace(0, 1, len(middle))
    return ribbon(middle, np.interp(along, np.linspace(0, 1, len(widths)), widths))


def _udder(teats: list[float], half_width: float, top: float) -> list[Outline]:
    x, w = CLAW[0], half_width
    bag = [(x - w, top - 25), (x, top), (x + w, top - 5), (x + 0.9 * w, 275), (x + 0.4 * w, 243)]
    bag += [(x - 0.4 * w, 243), (x - 0.85 * w, 268)]
    return [blob(*bag), *(box(teat - 9, 205, teat + 9, 246) for teat in teats)]


def _cluster(teats: list[float]) -> list[Series]:
    x, y = CLAW
    shells = [box(teat - 15, 135, teat + 15, 212, 6) for teat in teats]
    mouthpieces = [box(teat - 18, 205, teat + 18, 222) for teat in teats]
    short_tubes = [
        ribbon(
            curve((teat, 137), (teat - 0.1 * (teat - x), 115), ((teat + x) / 2, y + 20), steps=2),
            13,
        )
        for teat in teats
    ]
    bowl = blob((x - 52, y + 8), (x, y + 10), (x + 52, y + 8), (x + 34, y - 34), (x - 34, y - 34))
    return [
        paint("dark", *mouthpieces, *short_tubes),
        paint("milk", bowl),
        paint("steel", *shells, box(x - 54, y + 2, x + 54, y + 26, 8)),
    ]


def _eyes(y: float, apart: float, size: float = 11) -> list[Outline]:
    return _both_sides(oval((_FACE + apart, y), size, 1.2 * size))


def _cow() -> list[Series]:
    back = [(170, 650), (270, 632), (360, 642), (490, 624), (660, 622), (810, 642), (910, 632)]
    rump = [(972, 608), (996, 545), (994, 450), (978, 365), (988, 290)]
    hind_leg = [(1012, 232), (1000, 185), (993, 100), (995, 30), (945, 30), (947, 110), (940, 200)]
    belly = [(900, 275), (850, 350), (770, 345), (680, 298), (570, 272), (480, 280), (428, 296)]
    foreleg = [(412, 235), (404, 165), (397, 105), (400, 30), (349, 30), (353, 115), (344, 168)]
    chest = [(338, 240), (320, 305), (278, 335), (248, 405), (205, 475), (150, 530)]
    far_legs = [
        _limb([(455, 330), (466, 170), (470, 30)], [80, 52, 44]),
        _limb([(885, 340), (900, 215), (884, 30)], [90, 48, 42]),
    ]
    tail = _limb([(960, 612), (1015, 570), (1036, 450), (1046, 330)], [30, 18, 14])
    switch = blob((1046, 345), (1066, 285), (1054, 215), (1030, 280))
    shoulder_patch = [(290, 622), (360, 634), (450, 620), (470, 540), (425, 490), (415, 410)]
    shoulder_patch += [(350, 395), (305, 460), (318, 540)]
    flank_patch = [(545, 500), (610, 530), (680, 480), (690, 400), (625, 345), (545, 350)]
    flank_patch += [(555, 425)]
    hip_patch = [(715, 620), (810, 634), (905, 624), (945, 560), (930, 470), (865, 455)]
    hip_patch += [(825, 520), (750, 540)]
    patches = [blob(*patch) for patch in (shoulder_patch, flank_patch, hip_patch)]
    head = [(140, 712), (198, 698), (220, 620), (202, 535), (188, 470), (92, 470), (78, 535)]
    head += [(60, 620), (82, 698)]
    eye_patch = blob((165, 700), (197, 694), (217, 620), (203, 555), (166, 575), (152, 640))
    ears = _both_sides(oval((250, 668), 52, 26, 0.25))
    horns = _both_sides(_limb([(182, 695), (208, 722), (206, 756)], [26, 18, 4]))
    muzzle = oval((_FACE, 478), 68, 48)
    nostrils = _both_sides(oval((168, 486), 9, 12))
    ear_tag = box(14, 612, 44, 652, 6)
    teats = [700.0, 743.0, 787.0, 830.0]
    return [
        paint("steel", *far_legs, tail, *horns),
        paint("white", blob(*back, *rump, *hind_leg, *belly, *foreleg, *chest)),
        paint("dark", *patches, *ears, switch, *map(_hoof, (375, 470, 884, 970))),
        paint("white", blob(*head)),
        paint("pink", muzzle, *_udder(teats, 108, 372)),
        paint("dark", eye_patch, *nostrils, _eyes(606, 42)[1], style="flat"),
        paint("white", oval((184, 606), 15, 17), oval((184, 606), 9, 11)[::-1], style="flat"),
        paint("orange", ear_tag),
        *_cluster(teats),
    ]


def _goat() -> list[Series]:
    back = [(165, 650), (240, 615), (340, 560), (480, 548), (660, 552), (800, 570), (900, 552)]
    hind_leg = [(948, 480), (945, 370), (962, 280), (982, 228), (968, 175), (964, 30), (926, 30)]
    belly = [(927, 190), (890, 270), (840, 345), (760, 345), (660, 298), (540, 288), (425, 315)]
    foreleg = [(402, 235), (394, 160), (390, 30), (352, 30), (350, 165), (342, 245), (320, 325)]
    chest = [(275, 385), (230, 470), (160, 545)]
    far_legs = [
        _limb([(440, 340), (452, 170), (456, 30)], [60, 38, 32]),
        _limb([(870, 340), (886, 215), (872, 30)], [70, 36, 32]),
    ]
    tail = _limb([(890, 540), (950, 580), (968, 650)], [50, 40, 6])
    head = blob(
        (140, 680), (192, 662), (202, 595), (176, 505), (140, 482), (104, 505), (78, 595), (88, 662)
    )
    horns = _both_sides(_limb([(162, 665), (180, 725), (222, 752), (262, 735)], [32, 26, 16, 4]))
    ears = _both_sides(oval((240, 612), 58, 22, -0.45))
    beard = polygon((116, 500), (164, 500), (156, 440), (138, 396), (124, 445))
    blaze = blob((140, 670), (156, 620), (166, 515), (140, 490), (114, 515), (124, 620))
    nose = polygon((122, 532), (158, 532), (140, 510))
    teats = [728.0, 802.0]
    return [
        paint("steel", *far_legs, *horns),
        paint("tan", tail),
        paint("tan", blob(*back, *hind_leg, *belly, *foreleg, *chest)),
        paint("white", *ears, beard),
        paint("tan", head),
        paint("white", blaze, style="flat"),
        paint("pink", *_udder(teats, 84, 366)),
        paint("dark", nose, *_eyes(606, 38, 10), *(_hoof(x, 40) for x in (371, 456, 872, 945))),
        *_cluster(teats),
    ]


def _fleece(centre: Point, across: float, up: float, curls: int) -> Outline:
    angle = np.linspace(0, 2 * math.pi, 5 * curls, endpoint=False)
    round_ = np.column_stack([np.cos(angle), np.sin(angle)])
    barrel = np.sign(round_) * np.abs(round_) ** 0.8 * (across, up)
    return barrel + 26 * np.abs(np.sin(curls * angle / 2))[:, None] * round_ + centre


def _sheep() -> list[Series]:
    legs = [
        *(_limb([(x, 340), (x, 170), (x, 0)], [66, 40, 40]) for x in (370, 460)),
        *(_limb([(x - 30, 400), (x + 8, 220), (x, 0)], [80, 40, 40]) for x in (880, 945)),
    ]
    head = blob(
        (140, 650), (196, 632), (206, 565), (180, 475), (140, 452), (100, 475), (74, 565), (84, 632)
    )
    ears = _both_sides(oval((238, 596), 54, 22, -0.2))
    nose = polygon((120, 500), (160, 500), (140, 476))
    teats = [728.0, 802.0]
    return [
        paint("dark", *legs),
        paint("pink", *_udder(teats, 84, 366)),
        paint("white", _fleece((570, 475), 395, 160, 22)),
        paint("dark", head, *ears),
        paint("white", _fleece((_FACE, 655), 48, 16, 7), *_eyes(572, 34, 11), nose),
        *_cluster(teats),
    ]


@cache
def animal(kind: str) -> tuple[Series, ...]:
    return tuple({"goat": _goat, "sheep": _sheep}.get(kind, _cow)())
