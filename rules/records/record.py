"""The keys that every kind of record has."""

from pydantic import Field

from rules.records.value_type import Model, key
from rules.records.values import Label, Names, Text


class Tagged(Model):
    """What identifies a record."""

    tag: Label = Field(description="The record's name, unique across all kinds.")
    plant_unit: Label = key("The process unit that it belongs to.")
    description: Text = key("Free text.")
    documents: Names = key("References to drawings and studies.")
