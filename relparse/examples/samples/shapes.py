"""Areas of a few shapes."""

from math import pi as half_turn


def area(shape, /, *, scale: float = 1.0) -> float:
    # `match` is a keyword only here.
    match shape:
        case {"radius": radius} if radius > 0:
            size = half_turn * radius ** 2
        case [width, height, *_] | (width, height):
            size = width \
                * height
        case _:
            raise ValueError(f"no shape: {shape!r}")
    return round(size * scale, ndigits=2)


with (open(__file__) as source, open(__file__) as again):
    match = [area(shape, scale=0.5) for shape in ({"radius": 1},
                                                  (2, 3))]
    print(match[0], match[::-1], sep='\n')
