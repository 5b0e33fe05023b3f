"""Words by which a header or a label that names no input tells what it holds. A few are German or French.

The lists need not be complete. An unknown header over numbers that could be an absent input gives a warning.
"""

from gearxl._cells.labels import words_of


def _words(text: str) -> frozenset[str]:
    return frozenset(words_of(text))


UNUSED = _words("unused ignore ignored")
NOTES = _words("note comment remark")
DISMISSALS = UNUSED | NOTES
TITLE_BLOCK = _words(
    """project customer client order job title drawing dwg revision rev version date author designer engineer prepared
    checked approved projekt kunde auftrag zeichnung datum bearbeiter geprüft projet auteur"""
)
"""The entries of a calculation's title block."""
IDENTIFIERS = TITLE_BLOCK | _words(
    """id node elem element int label name serial sn designation code index year model series sap specimen sample rig
    stage batch lot rank pos operator supplier manufacturer started bezeichnung kurzzeichen probe prüfling stufe
    hersteller désignation référence"""
)
NUMBERED = _words("bearing gear pinion tooth test inner outer cone cup")
"""Alone, these head a thing's number. With other words they need not."""
COUNTERS = _words("no nr number num row line item pos case step bin class level")
MULTIPLIERS = _words(
    "factor multiplier scale weighting repeat repetition occurrence count qty quantity ka sf kt kf residual "
    "anzahl stück menge"
)
OTHER_QUANTITIES = _words(
    """mises seqv sint tresca strain mid displacement usum thickness width diameter angle temp temperature price cost
    mass weight speed rpm torque hardness hrc hv safety utilisation utilization teeth clearance chamfer fillet
    grease oil breite gewicht masse preis drehzahl grenzdrehzahl bezugsdrehzahl drehmoment härte largeur poids prix
    vitesse"""
)
