"""Headers: the pipes that collect what devices discharge."""

from rules.engine.entered import ATMOSPHERE
from rules.engine.subjects import Link, Subject
from rules.kinds.kind import Headings, Kind, Page, Reference
from rules.kinds.shared import HEADER, PIPE_KEYS, TAILPIPE, TERMINAL

LINKS = {
    "valves": Link("relief", "the reliefs that flow into the header"),
    "branches": Link("header", "the headers that flow into the header"),
    "feeders": Link("plain", "all that is piped into the header, flowing or not"),
    "unstudied": Link("plain", "a device upstream that has no scenario"),
    "only_device": Link("relief", "the only device that feeds the header"),
    "header": HEADER,
    "tailpipe": TAILPIPE,
    "terminal": TERMINAL,
}

Kind(
    "header",
    "headers",
    "a header",
    model="rules.records.header:Header",
    settle="rules.records.header:settle_header",
    subjects=(
        Subject("header", "a header, in each event and in its worst single relief", ("header",), LINKS, pipe=""),
    ),
    references=(Reference("discharges_to", "header", never=(ATMOSPHERE,)),),
    pages=(
        Page(
            "Headers",
            f"plant_unit description {PIPE_KEYS} discharges_to outlet_pressure",
            titles="header|flare header|flare headers|flare network",
        ),
    ),
    headings={
        "tag": Headings("header tag? no|id, header tag, pipe no", "header, segment"),
        "loss_k": Headings("k factor?"),
    },
)
