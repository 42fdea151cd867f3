// Keeps the page fresh without disturbing whoever types, and remembers the operator's name.

const POLL_MS = 5000, POLL_WHILE_WORKING_MS = 500;
// A form that is left half filled in must not freeze the page for good.
const TYPING_MS = 180000;
let typedAt = location.pathname === "/" ? 0 : Date.now(), isPosting = false;

const who = document.getElementById("who");
if (who) {
  who.value = localStorage.getItem("who") ?? "";
  who.addEventListener("input", () => localStorage.setItem("who", who.value));
}
for (const form of document.forms) {
  form.addEventListener("submit", (event) => {
    if (isPosting) return event.preventDefault();
    isPosting = true;
    form.elements.who.value = who?.value ?? "";
  });
}
addEventListener("pageshow", () => (isPosting = false));
addEventListener("input", () => (typedAt = Date.now()));

for (const details of document.querySelectorAll("details")) {
  if (details.matches(".entry")) {
    details.addEventListener("toggle", () => (typedAt = details.open ? Date.now() : 0));
  } else {
    details.open = sessionStorage.getItem(details.id) === "true";
    details.addEventListener("toggle", () => sessionStorage.setItem(details.id, details.open));
  }
}

async function poll() {
  const answer = await fetch("/status", { signal: AbortSignal.timeout(POLL_MS) }).catch(() => null);
  const status = answer?.ok ? await answer.text().catch(() => null) : null;
  document.getElementById("offline").hidden = status !== null;
  const isTyping = Date.now() - typedAt < TYPING_MS && document.querySelector(".entry[open], #who:focus");
  if (status !== null && status !== document.body.dataset.status && !isTyping && !isPosting) {
    return location.pathname === "/" ? location.reload() : location.replace("/");
  }
  pollLater();
}

function pollLater() {
  setTimeout(poll, document.getElementById("working") ? POLL_WHILE_WORKING_MS : POLL_MS);
}
pollLater();
