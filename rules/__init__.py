"""All that turns a record into verdicts. It touches no database and reads no clock."""
