// Conveniences only: every page works without this file.
"use strict";

// A job's page follows its progress, and is loaded again when the job has ended.
async function followProgress() {
  try {
    const answer = await fetch(location.href, { redirect: "manual" });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const fresh = page.getElementById("progress");
    if (!fresh) return location.reload();
    const shown = document.getElementById("progress");
    if (shown.innerHTML !== fresh.innerHTML) shown.replaceChildren(...fresh.childNodes);
  } catch {
    // The service may be restarting.
  }
  setTimeout(followProgress, 800);
}
if (document.getElementById("progress")) setTimeout(followProgress, 300);

for (const zone of document.querySelectorAll(".drop")) {
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("hovered");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("hovered"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("hovered");
    zone.querySelector("input").files = event.dataTransfer.files;
  });
}

// A second click would save a second proposal. The guard lifts itself, in case the answer never comes.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.ariaBusy) return event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 8000);
});
addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

// A column's units are those of its meaning.
for (const meaning of document.querySelectorAll('.mapping select[name$=".meaning"]')) {
  const unit = meaning.closest("tr").querySelector('select[name$=".unit"]');
  const groups = [...unit.querySelectorAll("optgroup")];
  const narrow = () => {
    const chosen = unit.value;
    const fitting = groups.find((group) => group.label === meaning.selectedOptions[0].dataset.dimension);
    for (const group of groups) group === fitting ? unit.append(group) : group.remove();
    unit.value = chosen;
    unit.value ||= "";
    unit.style.visibility = fitting || unit.value ? "" : "hidden";
  };
  narrow();
  meaning.addEventListener("change", narrow);
}

// Choices count only once the files are read again, so nothing may be imported without them.
document.querySelector("form.mapping")?.addEventListener("input", (event) => {
  event.currentTarget.querySelector(":scope > .actions:last-child button")?.classList.add("primary");
  const warning = document.getElementById("unread-choices");
  if (!warning) return;
  warning.hidden = false;
  for (const way of warning.parentElement.querySelectorAll("button, .button")) way.remove();
});
