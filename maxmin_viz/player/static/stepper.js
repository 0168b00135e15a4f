// The player as a notebook widget.
import { keepHearing } from "./hearing.js";
import { Kernel, plotlyFor } from "./kernel.js";
import { Player } from "./player.js";
import { Reels } from "./reels.js";

async function render({ model, el }) {
  await keepHearing(model);
  const kernel = new Kernel(model);
  const reels = new Reels((request) => kernel.ask(request));
  const player = new Player({
    plotly: plotlyFor(model),
    reels,
    guesses: model.get("_guesses"),
    moved: (_reel, index) => kernel.tell({ _reel, index }),
  });
  const obey = () => {
    const [reel, index] = [model.get("_reel"), model.get("index")];
    if (reel !== player.reel || index !== player.index) player.open(reel, index);
  };
  const receive = () => {
    reels.store(model.get("_batch"));
    obey();
  };
  model.on("change:_batch", receive);
  el.classList.add("maxmin-host");
  el.append(player.root);
  receive();
  return () => player.close();
}

export default { render };
