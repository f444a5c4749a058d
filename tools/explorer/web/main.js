// Sets up the views that the data has, and the keys that serve them all.

function showVerdict() {
  const {trees, errors, pairCount} = data;
  let verdict = counted(data.tables.state_count, "state");
  if (pairCount !== undefined) {
    verdict = counted(pairCount, "pair");
  } else if (errors) {
    verdict = trees ? "rejected, and repaired" : "rejected";
  } else if (trees === "infinite") {
    verdict = "accepted: infinitely many trees";
  } else if (trees) {
    const large = `about ${trees[0]}.${trees.slice(1, 3)}e${trees.length - 1} trees`;
    verdict = `accepted: ${trees.length > 15 ? large : counted(Number(trees), "tree")}`;
  }
  element("#verdict").textContent = verdict;
  element("#verdict").classList.toggle("rejected", Boolean(errors));
  element("#errors").textContent = errors || "";
  element("#errors").hidden = !errors;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const distance = new Map([
                     ["ArrowLeft", -1], ["ArrowRight", 1], ["Home", -Infinity], ["End", Infinity]
                   ]).get(event.key);
  const view = views.get(currentView);
  if (distance && view && view.move && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    view.move(distance);
  }
}

function start() {
  document.title = element("#title").textContent =
      data.input ? `${data.grammar} · ${data.input}` : data.grammar;
  showVerdict();
  if (data.textLength && textBytes.length < data.textLength) {
    const total = data.textLength.toLocaleString("en");
    noteCut("#input", `the first ${counted(textBytes.length, "byte")} of ${total}.`);
  }
  const panels = new StatePanels();
  if (data.forest) {
    addView("forest", new ForestView(data.forest));
  }
  if (data.steps) {
    addView("stack", new StepsView(data.steps, panels));
  }
  if (data.pairs) {
    addView("graph", new GraphView(data.pairs));
  }
  panels.addViews();
  fillGrammar();
  addView("grammar", {});
  document.addEventListener("keydown", onKey);
  showView(views.keys().next().value);
}

start();
