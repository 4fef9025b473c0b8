// The report. It follows common.js.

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
    if (event.key === " " && !event.target.closest("button:not(.name), summary, #boost")) {
      event.preventDefault();
      (sounding ?? (event.target.closest("#desk, #strip") && stripDeck) ?? deck).toggle();
    } else if (/^[1-4]$/.test(event.key)) $("sources").querySelectorAll("input")[event.key - 1]?.click();
  });
  choose(0);
  show();
  $("listen").hidden = false;
  return deck;
}

// The stage and the overview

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
    const text = svg("text", { y: cy + 4 }, strip.short);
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
  $("desk").classList.remove("wrapped");
  $("desk").classList.toggle("wrapped", innerWidth <= 640 || $("desk").scrollWidth > $("desk").clientWidth);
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
  const ranges = processor.ranges.flatMap(([name, value, range]) => [html("dt", {}, name), html("dd", {}, value), html("dd", {}, range)]);
  const { confidence, doubts } = processor;
  const row = ([title, knobs]) => html("p", {}, title && html("b", {}, `${title}: `), knobs.flatMap((knob, k) => [k && ", ", html("span", {}, knob)]));
  return html(
    "section",
    { class: "processor", style: `--type:${processor.colour}` },
    html("h4", {}, processor.name, confidence && html("span", { class: `sample ${confidence}` }, confidence), html("span", { class: "rise" }, rise)),
    processor.rows.map(row),
    processor.remarks && html("p", { class: "quiet" }, processor.remarks),
    processor.charts.map((chart) => figure(chart, width, chart.y_step ? 175 : 135)),
    ranges.length + doubts.length &&
      html("details", {}, html("summary", {}, "Ranges and doubts"), html("ul", { class: "doubts" }, doubts.map((doubt) => html("li", {}, doubt))), html("dl", {}, ranges)),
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
  const top = html("div", { class: "top" }, close, html("h3", {}, strip.name));
  panel.replaceChildren(top, html("p", { class: "meters" }, strip.meters.replace(/ (dB|LU)/g, "\u00a0$1")), html("p", { class: "quiet" }, strip.route));
  if (strip.sounds.length) {
    const play = html("button", { class: "play", "aria-label": "Play this strip", "aria-pressed": false });
    const deck = (stripDeck = new Deck(strip.sounds, play));
    deck.choose(Math.min(processed, strip.sounds.length - 1));
    const choices = radios("strip", strip.sounds, deck.choice, (choice) => deck.choose((processed = choice)));
    top.append(html("div", { class: "transport" }, play, html("div", { class: "switch", role: "radiogroup", "aria-label": "Dry or processed" }, choices)));
    panel.append(html("p", { class: "quiet" }, `Plays from ${clock(strip.start)}, where it is busiest.${choices.length > 1 ? " Both play at one level." : ""}`));
    if (resume) deck.play();
  }
  panel.append(...strip.processors.map((processor) => processorCard(processor, inner(panel))));
  if (!strip.processors.length) panel.append(html("p", { class: "processor" }, "The sound passes through untouched."));
  panel.scrollTop = 0;
  mark();
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("[data-strip]");
  if (!target) return;
  chooseStrip(+target.dataset.strip);
  if (!target.closest("#stage")) rows[chosen].scrollIntoView({ block: target.closest(".story") ? "center" : "nearest" });
  rows[chosen].querySelector("button").focus({ preventScroll: true });
});
$("desk").addEventListener("keydown", (event) => {
  const next = { ArrowUp: chosen - 1, ArrowDown: chosen + 1, Home: 0, End: rows.length - 1 }[event.key];
  if (!rows[next]) return;
  event.preventDefault();
  chooseStrip(next);
  rows[next].scrollIntoView({ block: "nearest" });
  rows[next].querySelector("button").focus({ preventScroll: true });
});
document.addEventListener("keydown", (event) => event.key === "Escape" && closeStrip());

const player = data.player && setUpPlayer(data.player);
chooseStrip(data.first, false);
drawOverview();
if (rows[chosen].offsetTop > $("desk").clientHeight - 40) $("desk").scrollTop = rows[chosen].offsetTop - 200;
let drawnAt = innerWidth;
addEventListener("resize", () => drawnAt !== innerWidth && ((drawnAt = innerWidth), drawOverview()));
