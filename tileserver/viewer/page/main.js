// Starts the viewer and ties its parts together.

import { watchCaveats } from "./caveats.js";
import { messageOf } from "./dom.js";
import { addFrame } from "./frame.js";
import { Areas } from "./map/areas.js";
import { Chart } from "./map/chart.js";
import { Keeper } from "./map/keeper.js";
import { watchPointer } from "./map/pointer.js";
import { tell } from "./messages.js";
import * as panel from "./panel.js";
import { showAreas } from "./panels/areas.js";
import { showLegend } from "./panels/legend.js";
import { showPick } from "./panels/pick.js";
import { showSettings } from "./panels/settings.js";
import { showSnippets } from "./panels/snippets.js";
import { showToday } from "./panels/today.js";
import { showVersions } from "./panels/versions.js";
import { addSearch } from "./search.js";
import { inForce, onShown } from "./shown.js";
import * as state from "./state.js";
import { VoyageForm } from "./voyage/form.js";
import { locale, say } from "./words.js";

/** @param {unknown} error One that no part of the page has a place for. */
function report(error) {
  tell("other", { text: messageOf(error), isFault: true, action: [say("Close"), () => tell("other", null)] });
}

/** The words are fixed as the page loads. Its address holds all but the open panel. */
function followLanguage() {
  if (inForce("locale") === locale || history.state?.locale === inForce("locale")) return;
  history.replaceState({ panel: panel.current(), locale: inForce("locale") }, "");
  location.reload();
}

async function start() {
  const chart = new Chart();
  const [areas, voyage] = [new Areas(chart), new VoyageForm(chart)];
  /** @type {import("./frame.js").Panels} */
  const panels = {
    areas: () => showAreas(areas),
    voyage: () => voyage.show(),
    today: () => showToday(chart),
    legend: showLegend,
    settings: showSettings,
    versions: () => showVersions(chart),
    snippets: () => showSnippets(chart),
  };
  addFrame(chart, panels);
  addSearch(chart);
  const findCharts = () => {
    showAreas(areas);
    areas.visit(areas.all);
  };
  watchCaveats(chart, { correct: showSettings, findCharts });
  watchPointer(chart, (place) => voyage.takes(place) || showPick(chart, place));
  onShown(followLanguage);

  await new Keeper(chart).start();
  await areas.loaded;
  /** @type {keyof typeof panels | undefined} */
  const first = history.state?.panel ?? (state.get("from") && state.get("to") ? "voyage" : undefined);
  if (inForce("locale") === locale) {
    history.replaceState(null, "");
    if (first) panels[first]?.();
  }
  return chart;
}

addEventListener("unhandledrejection", ({ reason }) => report(reason));

/** For scripts that drive the page. It is absent if the viewer could not start. */
export const chart = await start().catch(report);
