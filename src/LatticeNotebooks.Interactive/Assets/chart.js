// @ts-check
// Replaces each figure's static image by Plotly charts and their controls. Wherever a step fails, the image stays.
// This script goes into every figure's output, less its indentation and the lines that start with a slash.
/** @typedef {{title: string, data: object[], layout: any}} Panel */
/** @typedef {{columns: number, panels: Panel[]}} Sheet */
/** @typedef {{label: string, slider: boolean, start: number, options: string[], views: View[]}} Choice */
/** @typedef {Sheet | Choice} View */
(() => {
  /** @type {any} */
  const host = window;

  /** @type {(url: string) => Promise<any>} */
  const load = url => new Promise((resolve, reject) => {
    // Where RequireJS is present, as in the classic notebook, plotly.js registers only with it.
    if (host.requirejs && host.define?.amd) return host.requirejs([url], resolve, reject);
    document.head.append(Object.assign(document.createElement("script"), { src: url, onload: () => resolve(host.Plotly), onerror: reject }));
  });

  /** The copies that the setup command leaves with the kernelspec and beside the notebooks come before the network. @type {() => Promise<any>} */
  const findPlotly = async () => {
    if (host.Plotly) return host.Plotly;
    const jupyter = document.body.dataset.baseUrl ?? JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}").baseUrl;
    const folders = [...(jupyter ? [jupyter + "kernelspecs/.net-csharp-lattice/"] : []), "bin/", "../bin/", "https://cdn.plot.ly/"];
    for (const folder of folders) {
      try {
        const plotly = await load(new URL(folder + "plotly-2.28.0.min.js", document.baseURI).href);
        if (plotly) return plotly;
      } catch {
        continue;
      }
    }
    return null;
  };

  /** @type {(parent: Element, tag: string, style: string, html?: string) => any} */
  const add = (parent, tag, style, html = "") => {
    const child = parent.appendChild(document.createElement(tag));
    child.style.cssText = style;
    child.innerHTML = html;
    return child;
  };

  /** @type {(bar: Element, choice: Choice, index: number, choose: (index: number) => void) => HTMLElement} */
  const addControl = (bar, choice, index, choose) => {
    const label = add(bar, "label", "display:flex;gap:8px;align-items:center;margin:0;font-weight:400");
    add(label, "span", "", choice.label);
    const input = add(label, choice.slider ? "input" : "select", choice.slider ? "width:220px" : "font:inherit");
    const shown = choice.slider ? add(label, "b", "min-width:4em", choice.options[index]) : null;
    if (choice.slider) Object.assign(input, { type: "range", min: 0, max: choice.options.length - 1 });
    else choice.options.forEach((option, i) => add(input, "option", "", option).value = i);
    input.value = index;
    input.onkeydown = (/** @type {Event} */ event) => event.stopPropagation();
    input.oninput = () => {
      if (shown) shown.innerHTML = choice.options[input.value];
      choose(+input.value);
    };
    return label;
  };

  /** @type {(plotly: any, area: HTMLElement, sheet: Sheet) => Promise<unknown>} */
  const drawSheet = (plotly, area, sheet) => {
    if (area.children.length !== sheet.panels.length) {
      area.replaceChildren();
      sheet.panels.forEach(() => add(area, "div", `flex:1 1 ${sheet.columns > 1 ? Math.max(300, 760 / sheet.columns) + "px" : "100%"};min-width:0`, "<div style='text-align:center'></div><div></div>"));
    }
    area.style.maxWidth = sheet.columns === 1 && sheet.panels[0].layout.yaxis.scaleanchor ? "700px" : "";
    return Promise.all(sheet.panels.map((panel, i) => {
      const [title, plot] = area.children[i].children;
      const { data, layout } = structuredClone(panel);
      title.innerHTML = panel.title;
      layout.height = layout.yaxis.scaleanchor ? 440 : 400;
      if (plot.clientWidth < 640 && layout.showlegend) {
        Object.assign(layout.legend, { orientation: "h", yref: "container", y: 0, yanchor: "bottom" });
        layout.height += 10 * data.filter((/** @type {any} */ trace) => trace.showlegend).length;
      }
      /** @type {HTMLElement} */ (plot).style.height = layout.height + "px";
      return plotly.react(plot, data, layout, { displaylogo: false, responsive: true });
    }));
  };

  /** @type {(figure: HTMLElement, packed: string) => Promise<void>} */
  const draw = async (figure, packed) => {
    const plotly = await (host.latticePlotly ??= findPlotly());
    if (!plotly) return void delete host.latticePlotly;
    const bytes = new Blob([Uint8Array.from(atob(packed), c => c.charCodeAt(0))]);
    /** @type {View} */
    const root = await new Response(bytes.stream().pipeThrough(new DecompressionStream("deflate"))).json();
    const live = add(figure, "div", "max-width:960px;background:#fff;color:#1a1a1a;font:14px Helvetica,Arial,sans-serif");
    const bar = add(live, "div", "display:flex;flex-wrap:wrap;gap:6px 24px;padding:6px");
    const area = add(live, "div", "display:flex;flex-wrap:wrap");
    /** The option last chosen under each label, which an inner control keeps when an outer one moves. @type {Map<string, string>} */
    const chosen = new Map();

    /** @type {(view: View, depth: number) => Promise<unknown>} */
    const show = (view, depth) => {
      while (bar.children.length > depth) bar.children[depth].remove();
      if ("panels" in view) return drawSheet(plotly, area, view);
      const kept = chosen.has(view.label) ? view.options.indexOf(chosen.get(view.label) ?? "") : -1;
      const index = kept < 0 ? view.start : kept;
      addControl(bar, view, index, i => {
        chosen.set(view.label, view.options[i]);
        show(view.views[i], depth + 1);
      });
      return show(view.views[index], depth + 1);
    };

    try {
      await show(root, 0);
      figure.querySelector("img")?.remove();
    } catch (error) {
      live.remove();
      throw error;
    }
  };

  // Some editors run the script before they attach its output to the page.
  const drawAll = () => document.querySelectorAll(".lattice-figure[data-chart]").forEach((/** @type {any} */ figure) => {
    if (!figure.latticeDrawn) figure.latticeDrawn = draw(figure, figure.dataset.chart);
  });
  drawAll();
  setTimeout(drawAll, 200);
})();
