"use strict";
// Every string in `data` may be a user's name. It reaches the page as text, never as markup.
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
const number = (value) => String(+value.toPrecision(6)).replace("-", "−");

// Sound

let context, sounding;

/** Sounds of one length that all run at once. Only their gains change, so a switch has no gap. */
class Deck {
  constructor(sounds, button) {
    Object.assign(this, { sounds, button, choice: 0, boost: 1, offset: 0, turn: 0, voices: [] });
    button.onclick = () => this.toggle();
  }
  get playing() {
    return sounding === this;
  }
  get position() {
    if (!this.voices.length) return this.offset;
    return (this.offset + Math.max(context.currentTime - this.since, 0)) % this.voices[0].source.buffer.duration;
  }
  level(k) {
    return k === this.choice ? this.sounds[k].gain * this.boost : 0;
  }
  async play() {
    sounding?.pause();
    sounding = this;
    this.button.setAttribute("aria-pressed", true);
    const turn = ++this.turn;
    let buffers;
    try {
      context ??= new AudioContext();
      if (navigator.audioSession) navigator.audioSession.type = "playback"; // despite a phone's mute switch
      context.resume();
      buffers = await (this.buffers ??= Promise.all(this.sounds.map(decode)));
    } catch {
      this.pause();
      $("trouble").textContent = "This browser cannot play Ogg Vorbis. Open the report in a current Chrome, Edge, Firefox or Safari.";
      $("trouble").hidden = false;
      return $("trouble").scrollIntoView({ block: "nearest" });
    }
    if (turn !== this.turn) return; // paused while it was decoding
    this.since = context.currentTime + 0.03;
    this.voices = buffers.map((buffer, k) => {
      const source = new AudioBufferSourceNode(context, { buffer, loop: true });
      const fader = new GainNode(context, { gain: 0 });
      fader.gain.setTargetAtTime(this.level(k), this.since, 0.004);
      source.connect(fader).connect(context.destination);
      source.start(this.since, this.offset % buffer.duration);
      return { source, fader };
    });
    this.onplay?.();
  }
  pause() {
    this.offset = this.position;
    this.turn++;
    for (const { source, fader } of this.voices.splice(0)) {
      fader.gain.setTargetAtTime(0, context.currentTime, 0.004);
      source.stop(context.currentTime + 0.03);
    }
    if (this.playing) sounding = undefined;
    this.button.setAttribute("aria-pressed", false);
  }
  toggle() {
    this.playing ? this.pause() : this.play();
  }
  seek(seconds) {
    const resume = this.playing;
    this.pause();
    this.offset = seconds;
    if (resume) this.play();
  }
  choose(choice, boost = 1) {
    Object.assign(this, { choice, boost });
    const when = Math.max(context?.currentTime, this.since);
    this.voices.forEach(({ fader }, k) => fader.gain.setTargetAtTime(this.level(k), when, 0.004));
  }
}

function decode(sound) {
  const text = atob(sound.ogg), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return context.decodeAudioData(bytes.buffer);
}

function radios(group, sounds, chosen, choose) {
  return sounds.map((sound, k) => {
    const input = html("input", { type: "radio", name: group });
    Object.assign(input, { checked: k === chosen, onchange: () => choose(k) });
    return html("label", {}, input, sound.name);
  });
}

// Charts

function ticks(low, high, count, fixed) {
  const rough = (high - low) / count, unit = 10 ** Math.floor(Math.log10(rough));
  const step = fixed || unit * [1, 2, 5, 10].find((m) => m * unit >= rough), found = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) found.push(k * step);
  return found;
}

/** Empty axes, and the functions that place a value on them. */
function axes({ title, x_label, y_label, y_range: [low, high], y_step, log }, [first, last], width, height, xTicks) {
  const [left, right, top, bottom] = [46, width - 14, 8, height - 33], scale = log ? Math.log : Number;
  const x = (value) => left + ((right - left) * (scale(value) - scale(first))) / (scale(last) - scale(first) || 1);
  const y = (value) => bottom - ((bottom - top) * (Math.min(Math.max(value, low), high) - low)) / (high - low);
  const root = svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title}: ${y_label} against ${x_label}` });
  xTicks ??= log
    ? [30, 100, 300, 1000, 3000, 10000].filter((v) => v >= first && v <= last).map((v) => [v, v < 1000 ? `${v}` : `${v / 1000}k`])
    : ticks(first, last, width / 60).map((v) => [v, number(v)]);
  for (const [value, label] of xTicks)
    root.append(
      svg("path", { class: "grid", d: `M${x(value)} ${top}V${bottom}` }),
      svg("text", { x: x(value), y: bottom + 14, "text-anchor": "middle" }, label),
    );
  for (const value of ticks(low, high, Math.min(height / 30, 8), y_step))
    root.append(
      svg("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }),
      svg("text", { x: left - 5, y: y(value) + 4, "text-anchor": "end" }, number(value)),
    );
  root.append(
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, x_label),
    svg("text", { transform: `translate(10 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, y_label),
  );
  return { root, x, y, left, right, top, bottom };
}

function figure(chart, width, height) {
  const { root, x, y, top, bottom } = axes(chart, [chart.x[0], chart.x.at(-1)], width, height);
  const names = Object.keys(chart.lines), kind = (name) => (chart.guides.includes(name) ? "guide" : "line");
  const several = names.length - chart.guides.length > 1;
  const look = (name) => ({ class: kind(name), style: several ? `--type:${data.colours[names.indexOf(name) % data.colours.length]}` : "" });
  for (const [from, to] of chart.shaded)
    root.append(svg("rect", { class: "shade", x: x(from), y: top, width: x(to) - x(from), height: bottom - top }));
  for (const name of names) {
    const runs = [[]], floor = chart.guides.length ? bottom : y(0);
    chart.lines[name].forEach((v, k) => (v === null ? runs.push([]) : runs.at(-1).push([x(chart.x[k]), y(v)])));
    const drawn = runs.filter((run) => run.length);
    if (kind(name) === "line" && !several) {
      const areas = drawn.map((run) => `M${run[0][0]} ${floor}L${run.join("L")}V${floor}Z`);
      root.append(svg("path", { class: "area", d: areas.join("") }));
    }
    root.append(svg("path", { ...look(name), d: drawn.map((run) => `M${run.join("L")}`).join("") }));
  }
  const key = names.length > 1 ? names.map((name) => html("span", look(name), name)) : [];
  return html("figure", {}, html("figcaption", {}, html("b", {}, chart.title), key), root);
}

function inner(element) {
  return Math.max(element.clientWidth - 2 * parseFloat(getComputedStyle(element).paddingLeft), 260);
}
