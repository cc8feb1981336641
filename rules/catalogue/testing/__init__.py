"""Rules on the tests of a device, and on how it is kept in service."""
