"""The pages. They are drawn on the server, and all work without script."""

from checker.service.pages import (
    accounts,
    audit,
    checklist,
    collecting,
    concerns,
    device_tests,
    documents,
    due,
    editing,
    equipment,
    findings,
    proposals,
    register,
    runs,
    signing_in,
    uploading,
)

_SUBJECTS = (
    signing_in,
    accounts,
    register,
    collecting,
    equipment,
    editing,
    checklist,
    uploading,
    proposals,
    concerns,
    findings,
    device_tests,
    documents,
    due,
    runs,
    audit,
)
ROUTES = [route for subject in _SUBJECTS for route in subject.routes]
