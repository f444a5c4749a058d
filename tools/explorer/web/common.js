// What all views share: the data, small builders of elements, pictures, and the lit text.
"use strict";

/** @param {string} selector @returns {HTMLElement} */
function element(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/** @type {PageData} */
const data = JSON.parse(element("#data").textContent || "");

/**
 * Text goes in as text, never as markup.
 * @param {Element} parent @param {string} tag @param {string} [text] @param {string} [className]
 */
function append(parent, tag, text = "", className = "") {
  const target = document.createElement(tag);
  target.textContent = text;
  target.className = className;
  return parent.appendChild(target);
}

/** @param {Element} parent @param {string} text @param {() => void} action */
function appendButton(parent, text, action) {
  const button = append(parent, "button", text);
  button.addEventListener("click", action);
  return button;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Says above a view what it leaves out.
 * @param {string} selector
 * @param {string} text
 */
function noteCut(selector, text) {
  element(selector).prepend(append(element(selector), "p", `Cut: ${text}`, "cut"));
}

/**
 * Marks one child of a list, and brings it into sight.
 * @param {Element} list
 * @param {number} index
 */
function chooseRow(list, index) {
  Array.from(list.children).forEach((row, i) => row.classList.toggle("chosen", i === index));
  bringIntoSight(list.children[index]);
}

/** @param {Element | null | undefined} target */
function bringIntoSight(target) {
  if (target) {
    target.scrollIntoView({block: "nearest", inline: "nearest"});
  }
}

/**
 * Puts a view's picture in place. The function that it gives fits the picture to its frame once
 * the view shows, though never so small that it cannot be read.
 * @param {string} name
 */
function placePicture(name) {
  const frame = element(`#${name} .picture`);
  frame.appendChild(/** @type {HTMLTemplateElement} */ (element(`#${name}-picture`)).content);
  const svg = /** @type {SVGSVGElement} */ (frame.querySelector("svg"));
  svg.querySelectorAll("title").forEach((title) => title.remove());
  const {width, height} = svg.viewBox.baseVal;
  let scale = 0;
  const resize = (/** @type {number} */ value) => {
    scale = value;
    svg.style.width = `${width * scale}px`;
    svg.style.height = `${height * scale}px`;
  };
  const fitting = () =>
      Math.min(1.6, (frame.clientWidth - 4) / width, (frame.clientHeight - 4) / height);
  const zoom = append(element(`#${name} .wide`), "div", "", "zoom");
  appendButton(zoom, "−", () => resize(scale / 1.3));
  appendButton(zoom, "+", () => resize(scale * 1.3));
  appendButton(zoom, "Fit", () => resize(fitting()));
  return () => resize(scale || (fitting() < 0.6 ? 0.9 : fitting()));
}

/** @param {string} id @param {string} className @param {boolean} [on] */
function mark(id, className, on = true) {
  const target = document.getElementById(id);
  if (target) {
    target.classList.toggle(className, on);
  }
}

/** @param {string} view @param {string} className */
function unmarkAll(view, className) {
  document.querySelectorAll(`#${view} svg .${className}`)
      .forEach((each) => each.classList.remove(className));
}

const textBytes = new TextEncoder().encode(data.text || "");

/**
 * Lights a span of the input.
 * @param {number} start
 * @param {number} end Both count bytes.
 */
function lightText(start, end) {
  const piece = (/** @type {number} */ from, /** @type {number} */ to) =>
      new TextDecoder("utf-8", {ignoreBOM: true}).decode(textBytes.subarray(from, to));
  const text = element("#text");
  text.textContent = piece(0, start);
  const lit = append(text, "mark", piece(start, end));
  text.append(piece(end, textBytes.length));
  if (lit.offsetHeight < text.clientHeight) {
    bringIntoSight(lit);
  } else {
    lit.scrollIntoView({block: "start"});
  }
}

/** @type {Map<string, View>} */
const views = new Map();
let currentView = "";

/** @param {string} name */
function showView(name) {
  currentView = name;
  for (const other of views.keys()) {
    element(`#${other}`).hidden = other !== name;
    element(`#${other}-tab`).classList.toggle("chosen", other === name);
  }
  element("#input").hidden = name !== "forest" && name !== "stack";
  const view = views.get(name);
  if (view && view.enter) {
    view.enter();
  }
}

/** @param {string} name @param {View} view */
function addView(name, view) {
  views.set(name, view);
  appendButton(element("#tabs"), element(`#${name}`).dataset.title || name, () => showView(name))
      .id = `${name}-tab`;
}
