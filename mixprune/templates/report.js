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

function setUpPlayer({ sounds, passages, hz }) {
  const deck = new Deck(sounds, $("play")), seek = $("seek");
  const total = passages.reduce((sum, [start, stop]) => sum + stop - start, 0);
  function inSong(position) {
    for (const [start, stop] of passages) {
      if (position < stop - start) return start + position;
      position -= stop - start;
    }
    return passages.at(-1)[1];
  }
  function show() {
    const time = clock(inSong(deck.position));
    seek.value = deck.position;
    seek.setAttribute("aria-valuetext", time);
    $("head").style.left = `${(100 * deck.position) / total}%`;
    $("time").textContent = `${time} / ${clock(data.seconds)}`;
  }
  function choose(k) {
    const sound = sounds[k];
    deck.choose(k, ($("boost").checked && sound.boost) || 1);
    $("boosting").hidden = !sound.boost;
    $("about").textContent = sound.about;
    Object.assign($("picture"), { src: sound.picture, alt: `Spectrogram: ${sound.name}` });
  }
  let frame;
  deck.onplay = function follow() {
    cancelAnimationFrame(frame);
    show();
    if (deck.playing) frame = requestAnimationFrame(follow);
  };
  const jump = (seconds) => (deck.seek(Math.min(Math.max(seconds, 0), total - 0.01)), show());
  seek.max = total;
  seek.oninput = () => jump(+seek.value);
  seek.onkeydown = (event) => {
    const step = { ArrowLeft: -2, ArrowRight: 2 }[event.key];
    if (step) event.preventDefault(), jump(deck.position + step);
  };
  $("boost").onchange = () => choose(deck.choice);
  $("sources").append(...radios("source", sounds, 0, choose));
  for (const tick of [100, 1000, 10000].filter((tick) => tick < 0.75 * hz[1])) {
    const height = (100 * Math.log(tick / hz[0])) / Math.log(hz[1] / hz[0]);
    $("marks").append(html("span", { class: "hz", style: `bottom:${height}%` }, tick < 1000 ? `${tick} Hz` : `${tick / 1000} kHz`));
  }
  if (total < data.seconds - 0.5) {
    passages.forEach(([start], k) => {
      const style = `left:${(100 * k) / passages.length}%`;
      $("marks").append(html("span", { style }, clock(start)), k ? html("span", { class: "cut", style }) : "");
    });
    $("passages").textContent = `This page holds ${Math.round(total)} seconds of the song. The whole match is match.wav, in the result's folder.`;
    $("passages").hidden = false;
  }
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === " " && !event.target.closest("button, summary, #boost")) {
      event.preventDefault();
      (event.target.closest("#strip") && stripDeck ? stripDeck : (sounding ?? deck)).toggle();
    } else if (/^[1-4]$/.test(event.key)) $("sources").querySelectorAll("input")[event.key - 1]?.click();
  });
  choose(0);
  show();
  $("listen").hidden = false;
  return deck;
}

// Charts

function ticks(low, high, count) {
  const rough = (high - low) / count, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((m) => m * unit >= rough), found = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) found.push(k * step);
  return found;
}

/** Empty axes, and the functions that place a value on them. */
function axes({ title, x_label, y_label, y_range: [low, high], log }, [first, last], width, height, xTicks) {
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
  for (const value of ticks(low, high, Math.min(height / 30, 8)))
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

function drawStage() {
  const tracks = data.strips.filter((strip) => strip.place).sort((a, b) => b.place[1] - a.place[1]);
  if (!tracks.length) return;
  $("stage").hidden = false;
  const loudest = tracks[0].place[1], width = inner($("stage"));
  const y_range = [Math.max(tracks.at(-1).place[1], loudest - 60) - 2, loudest + 2];
  const labels = { title: "The stage", x_label: "Pan", y_label: data.stage_unit, y_range };
  const pans = [[-1, "left"], [-0.5, "50%"], [0, "centre"], [0.5, "50%"], [1, "right"]];
  const { root, x, y, left, right } = axes(labels, [-1.05, 1.05], width, Math.min(0.85 * width, 520) + 30, pans);
  const groups = new Map(tracks.map((strip) => [strip.group, strip.colour]));
  const key = [...groups].map(([name, colour]) => html("span", { style: `--type:${colour}` }, name));
  $("stage").querySelector("figure")?.remove();
  $("stage").append(html("figure", {}, root, groups.size > 1 && html("figcaption", {}, key)));
  const taken = tracks.map(({ place: [pan, level] }) => [x(pan) - 4, x(pan) + 4, y(level)]);
  for (const strip of tracks) {
    const [cx, cy] = [x(strip.place[0]), y(strip.place[1])], k = data.strips.indexOf(strip);
    const letters = [...strip.name], text = svg("text", { y: cy + 4 }, letters.length > 22 ? `${letters.slice(0, 21).join("")}…` : strip.name);
    const dot = svg("g", { class: "dot", "data-strip": k, style: `--type:${strip.colour}` }, svg("title", {}, strip.name), svg("circle", { cx, cy, r: 5 }), text);
    root.append(dot);
    const size = text.getComputedTextLength();
    const free = ([from, at]) => from > left && from + size < right && taken.every(([a, b, c]) => from > b || from + size < a || Math.abs(at - c) > 11);
    const spot = [0, -9, 9].flatMap((up) => [[cx + 8, cy + up], [cx - 8 - size, cy + up]]).find(free);
    if (spot) fill(text, { x: spot[0], y: spot[1] + 4 }, []), taken.push([spot[0], spot[0] + size, spot[1]]);
    else text.remove();
  }
}

function drawOverview() {
  $("charts").hidden = !data.charts.length;
  $("stage").hidden = false;
  $("charts").style.setProperty("--type", "#0072B2");
  $("charts").replaceChildren(...data.charts.map((chart) => figure(chart, inner($("charts")), 172)));
  drawStage();
  mark();
}

// Strips

const rows = [...$("desk").querySelectorAll("tbody tr")];
let chosen, stripDeck, processed = 1;

function mark() {
  for (const element of document.querySelectorAll("tr[data-strip], .dot"))
    element.classList.toggle("chosen", +element.dataset.strip === chosen);
  rows.forEach((row, k) => fill(row.querySelector("button"), { "aria-pressed": k === chosen, tabindex: k === chosen ? 0 : -1 }, []));
}

function processorCard(processor, width) {
  const rise = processor.loss_rise === null ? "" : `loss ${processor.loss_rise < 0 ? "−" : "+"}${Math.abs(processor.loss_rise).toFixed(3)} without it`;
  const knobs = processor.knobs.flatMap(([name, value, range]) => [html("dt", {}, name), html("dd", {}, value), html("dd", {}, range)]);
  const { confidence, doubts } = processor;
  return html(
    "section",
    { class: "processor", style: `--type:${processor.colour}` },
    html("h4", {}, processor.name, confidence && html("span", { class: `sample ${confidence}` }, confidence), html("span", { class: "rise" }, rise)),
    html("p", {}, processor.description),
    doubts.length && html("ul", { class: "doubts" }, doubts.map((doubt) => html("li", {}, doubt))),
    processor.charts.map((chart) => figure(chart, width, 135)),
    knobs.length && html("details", {}, html("summary", {}, processor.knobs.some((knob) => knob[2]) ? "Settings and their ranges" : "Exact settings"), html("dl", {}, knobs)),
  );
}

function closeStrip() {
  stripDeck?.pause();
  $("strip").classList.remove("open");
  rows[chosen].querySelector("button").focus({ preventScroll: true });
}

function chooseStrip(k, open = true) {
  const strip = data.strips[k], panel = $("strip"), resume = stripDeck?.playing;
  stripDeck?.pause();
  [chosen, stripDeck] = [k, undefined];
  const close = html("button", { class: "close", "aria-label": "Close" }, "×");
  close.onclick = closeStrip;
  panel.hidden = false;
  panel.classList.toggle("open", open);
  panel.replaceChildren(close, html("h3", {}, strip.name), html("p", { class: "quiet" }, strip.route));
  if (strip.sounds.length) {
    const play = html("button", { class: "play", "aria-label": "Play this strip", "aria-pressed": false });
    const deck = (stripDeck = new Deck(strip.sounds, play));
    deck.choose(Math.min(processed, strip.sounds.length - 1));
    const choices = radios("strip", strip.sounds, deck.choice, (choice) => deck.choose((processed = choice)));
    panel.append(
      html("div", { class: "transport" }, play, html("div", { class: "switch", role: "radiogroup", "aria-label": "Dry or processed" }, choices)),
      html("p", { class: "quiet" }, `From ${clock(strip.start)}, where it is busiest.${choices.length > 1 ? " Both play at one level." : ""}`),
    );
    if (resume) deck.play();
  }
  const cards = (guessed) =>
    strip.processors.filter((p) => (p.confidence === "guess") === guessed).map((p) => processorCard(p, inner(panel)));
  const guesses = cards(true);
  panel.append(...cards(false));
  if (guesses.length) panel.append(html("h4", { class: "apart" }, "Guesses: do not copy these"), ...guesses);
  if (!strip.processors.length) panel.append(html("p", { class: "processor" }, "The sound passes through untouched."));
  panel.scrollTop = 0;
  mark();
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("[data-strip]");
  if (!target) return;
  chooseStrip(+target.dataset.strip);
  if (target.closest(".story, #guesses")) rows[chosen].scrollIntoView({ block: "center" });
  rows[chosen].querySelector("button").focus({ preventScroll: true });
});
$("desk").addEventListener("keydown", (event) => {
  const next = { ArrowUp: chosen - 1, ArrowDown: chosen + 1, Home: 0, End: rows.length - 1 }[event.key];
  if (!rows[next]) return;
  event.preventDefault();
  chooseStrip(next);
  rows[next].querySelector("button").focus();
});
document.addEventListener("keydown", (event) => event.key === "Escape" && closeStrip());

const player = data.player && setUpPlayer(data.player);
chooseStrip(data.first, false);
if (rows[chosen].offsetTop > $("desk").clientHeight - 40) $("desk").scrollTop = rows[chosen].offsetTop - 200;
drawOverview();
let drawnAt = innerWidth;
addEventListener("resize", () => drawnAt !== innerWidth && ((drawnAt = innerWidth), drawOverview()));
