// Lights up the chosen diagnosis in the picture, and lets the reader pan and zoom.
"use strict";

class Viewport {
  constructor(view) {
    this.svg = view.querySelector("svg");
    this.box = this.svg.viewBox.baseVal;
    this.whole = { width: this.box.width, height: this.box.height };
    this.fit();
    view.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && this.press(event.key)) event.preventDefault();
    });
    view.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, this.pointAt(event.clientX, event.clientY));
    });
    view.addEventListener("pointerdown", (event) => view.setPointerCapture(event.pointerId));
    view.addEventListener("pointermove", (event) => {
      if (view.hasPointerCapture(event.pointerId)) this.pan(-event.movementX, -event.movementY);
    });
  }

  get scale() {
    return this.svg.getScreenCTM().a;
  }

  get centre() {
    return { x: this.box.x + this.box.width / 2, y: this.box.y + this.box.height / 2 };
  }

  pointAt(x, y) {
    return new DOMPoint(x, y).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  fit() {
    const largestScale = 1.8;
    Object.assign(this.box, { x: 0, y: 0, ...this.whole });
    this.zoom(Math.min(1, largestScale / this.scale));
  }

  pan(right, down) {
    const scale = this.scale;
    this.box.x += right / scale;
    this.box.y += down / scale;
  }

  zoom(factor, about = this.centre) {
    this.box.x = about.x - (about.x - this.box.x) / factor;
    this.box.y = about.y - (about.y - this.box.y) / factor;
    this.box.width /= factor;
    this.box.height /= factor;
  }

  // Moves to the parts if they are out of sight, or too small to read.
  show(parts) {
    const readableScale = 0.75;
    const rects = parts.map((part) => part.getBoundingClientRect());
    const [left, top] = ["left", "top"].map((side) => Math.min(...rects.map((r) => r[side])));
    const [right, bottom] = ["right", "bottom"].map(
      (side) => Math.max(...rects.map((r) => r[side])));
    const frame = this.svg.getBoundingClientRect();
    const isInside =
      left >= frame.left && right <= frame.right && top >= frame.top && bottom <= frame.bottom;
    if (isInside && this.scale >= readableScale) return;
    this.pan((left + right - frame.left - frame.right) / 2,
             (top + bottom - frame.top - frame.bottom) / 2);
    const room = 0.9 * Math.min(frame.width / (right - left), frame.height / (bottom - top));
    this.zoom(Math.min(room, Math.max(1, 1 / this.scale)));
  }

  press(key) {
    const action = {
      "+": () => this.zoom(1.3),
      "=": () => this.zoom(1.3),
      "-": () => this.zoom(1 / 1.3),
      0: () => this.fit(),
      ArrowLeft: () => this.pan(-60, 0),
      ArrowRight: () => this.pan(60, 0),
      ArrowUp: () => this.pan(0, -60),
      ArrowDown: () => this.pan(0, 60),
    }[key];
    action?.();
    return action !== undefined;
  }
}

const view = document.querySelector(".view");
const viewport = view && new Viewport(view);

function choose(choice) {
  const isNew = choice.ariaPressed !== "true";
  document.querySelector("[aria-pressed=true]")?.setAttribute("aria-pressed", "false");
  choice.ariaPressed = String(isNew);
  if (!viewport) return;
  view.querySelectorAll(".lit").forEach((part) => part.classList.remove("lit"));
  const ids = isNew ? choice.dataset.parts.split(" ").filter(Boolean) : [];
  const parts = ids.map((id) => document.getElementById(id));
  parts.forEach((part) => part.classList.add("lit"));
  if (parts.length > 0) viewport.show(parts);
  const absent = choice.dataset.absent > 0 ? ` (${choice.dataset.absent} not in the picture)` : "";
  document.getElementById("lit").textContent = isNew
    ? `In bold: ${choice.querySelector("span").textContent}${absent}`
    : "";
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (button?.matches(".choice")) choose(button);
  else if (button) viewport.press(button.dataset.key);
});

addEventListener("beforeprint", () => {
  document.querySelectorAll("details").forEach((details) => (details.open = true));
  if (viewport) Object.assign(viewport.box, { x: 0, y: 0, ...viewport.whole });
});

const firstChoice = document.querySelector("section > .choice");
if (firstChoice) choose(firstChoice);
