// What a widget needs of its kernel.
import { loadPlotly } from "./plot.js";

/** plotly.js is the state of one shared widget, so it arrives unasked, even from a busy kernel. */
export const plotlyFor = (model) =>
  loadPlotly(async () => (await model.widget_manager.get_model(model.get("_library"))).get("source"));

const connected = async (model) => (await model.widget_manager.get_model(model.get("_library"))).comm_live;

export class Kernel {
  constructor(model) {
    Object.assign(this, { model, waiting: new Map() });
    model.on("msg:custom", ({ ticket, batch, error }) => {
      const [resolve, reject] = this.waiting.get(ticket) ?? [];
      if (this.waiting.delete(ticket)) error ? reject(new Error(error)) : resolve(batch);
    });
  }

  async ask(request) {
    if (!(await connected(this.model))) throw new Error("The kernel has gone. Run this cell again to see more steps.");
    const ticket = Math.random(); // every view of the widget hears every answer
    this.model.send({ ...request, ticket });
    return new Promise((...settle) => this.waiting.set(ticket, settle));
  }

  async tell(state) {
    if (!(await connected(this.model))) return;
    for (const [name, value] of Object.entries(state)) this.model.set(name, value);
    this.model.save_changes();
  }
}
