"""The keys that every kind of record has."""

from rules.records.attributes import Attributes, Unmapped
from rules.records.value_type import Model, key
from rules.records.values import Label, Names, Text


class Tagged(Model):
    """What identifies a record."""

    tag: Label = key(
        "The record's name, unique across all kinds.",
        headings="tag no|id|name?, tagno, kks tag|no|code?",
        usual=True,
        required=True,
    )
    plant_unit: Label = key(
        "The process unit that it belongs to.",
        headings="process|plant|operating? unit no|name|id|code?",
        loose="plant no|name|area?, process area",
        usual=True,
    )
    description: Text = key("Free text.", loose="service description?, duty, equipment description", usual=True)
    documents: Names = key(
        "References to drawings and studies.",
        headings="p_id|pid|drawing|document|datasheet no|reference?, reference document?, data_sheet no?",
    )
    attributes: Attributes = key("What the site keeps and no rule reads, by label.")
    unmapped: Unmapped = key(
        "A spreadsheet's left-over columns that may change a verdict, each with what it looks like. "
        "The passes that they could move are withheld.",
        "left-over columns",
        column="Left-over columns",
    )
