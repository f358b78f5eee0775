"""Small valid inputs, from which fuzzing a parser starts. `fuzz_seeds.py DIR` writes them."""

import gzip
import sys
from pathlib import Path

import model_formats
from stellar_models import EXAMPLES, example, mesa_text, plain_text


def cases():
    return [path.read_bytes() for path in sorted(EXAMPLES.glob("*.json"))
            if b'"file"' not in path.read_bytes()]


def tables():
    texts = ["time,mach\n0,1e-3\n1,2e-3\n",
             '# a title\n"r [cm]";"rho";note\ncm;g/cm^3;-\n1,5;2,5;"a\nb"\n2,5;1D+02;c\n',
             "sep=\t\nx\ty\t\n1\t2\t\n\n3\t4\t\n", "#  x   y\n 1.0E+00  2.0-101\n 2 3\n"]
    return [*(text.encode() for text in texts), texts[1].replace("\n", "\r\n").encode("utf-16"),
            gzip.compress(texts[0].encode(), mtime=0)]


def models():
    star = {name: values[::10] for name, values in example().items()}
    header = {"num_zones": len(star["radius"]), "photosphere_L": 16}
    texts = [plain_text(star), mesa_text(header, model_formats.default_columns(star)),
             *(model_formats.gyre(star, version) for version in (1, 101)),
             model_formats.fgong(star), model_formats.fgong(star, isotopes={24: 1e-3}, old=True),
             model_formats.kepler(star), model_formats.kepler_commented(star),
             model_formats.amrex(star),
             plain_text(star).replace("density", "density [10^3 kg/m**3]", 1)]
    return [*(text.encode() for text in texts), gzip.compress(texts[0].encode(), mtime=0)]


def rates():
    text = (EXAMPLES / "triple_alpha.reaclib").read_text()
    longer = text.replace("8\n       he4  he4  he4  c12", "4\n       he4  c12  o16     ", 1)
    return [text.encode(), longer.encode()]


SEEDS = {"case": cases, "table": tables, "model": models, "rates": rates}

if __name__ == "__main__":
    for target, seeds in SEEDS.items():
        folder = Path(sys.argv[1]) / target
        folder.mkdir(parents=True, exist_ok=True)
        for index, seed in enumerate(seeds()):
            (folder / f"seed_{index}").write_bytes(seed)
