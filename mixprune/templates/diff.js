// The page of a diff. It follows common.js.

let pairs = 0, last;

/** A button and a switch for two sounds. Space plays the pair that was used last. */
function pair(sounds, label) {
  const play = html("button", { class: "play", "aria-label": `Play ${label}`, "aria-pressed": false });
  const deck = new Deck(sounds, play);
  last ??= deck;
  deck.onplay = () => (last = deck);
  const choices = radios(`pair-${pairs++}`, sounds, 0, (k) => ((last = deck), deck.choose(k)));
  return html("div", { class: "transport" }, play, html("div", { class: "switch", role: "radiogroup", "aria-label": label }, choices));
}

function stripCard(strip) {
  const said = strip.changes.map(([word, words]) => html("p", {}, html("span", { class: `sample ${word}` }, word), ` ${words}`));
  return html("section", { class: "card" }, html("h3", {}, strip.name), said, pair(strip.sounds, strip.name), strip.charts.map((chart) => figure(chart, 360, 170)));
}

data.mixes.forEach((mix, k) => {
  const remarks = [mix.error, !mix.error && !mix.changes.length && "No change.", ...mix.notes].filter(Boolean);
  const heard = mix.sounds ? [pair(mix.sounds, "the two mixes"), html("div", { class: "more" }, mix.strips.map(stripCard))] : [];
  $("mixes").append(html("section", { class: "mix", id: `mix-${k}` }, html("h2", {}, mix.name), remarks.map((words) => html("p", {}, words)), heard));
});
document.addEventListener("keydown", (event) => {
  if (event.key !== " " || event.target.closest("button")) return;
  event.preventDefault();
  (sounding ?? last)?.toggle();
});
