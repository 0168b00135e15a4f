// The player in an exported file, where plotly.js and every reel lie gzipped in the page.
import { loadPlotly } from "./plot.js";
import { gunzip, packed } from "./dom.js";
import { Player } from "./player.js";
import { Reels } from "./reels.js";

const unpacked = {};
const unpack = (id) => (unpacked[id] ??= gunzip(packed(id)).then(JSON.parse));

async function ask({ reel, indices }) {
  const { outline, frames, pool } = await unpack(`reel${reel}`);
  const restore = ({ figure: [layout, ...data], ...words }) => ({
    ...words,
    figure: { layout: pool[layout], data: data.map((k) => pool[k]) },
  });
  return { reel, outline, frames: Object.fromEntries(indices.map((k) => [k, restore(frames[k])])) };
}

const player = new Player({
  plotly: loadPlotly(() => packed("plotly")),
  reels: new Reels(ask),
  guesses: await unpack("guesses"),
});
document.querySelector("main").replaceChildren(player.root);
player.root.focus();
player.open(-1);
