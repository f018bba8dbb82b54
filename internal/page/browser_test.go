package page

import (
	"context"
	"flag"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/simulate"
	"github.com/evident/evident/result"
)

var screenshot = flag.String("screenshot", "", "save the picture for the README to this file")

type browser struct {
	*testing.T
	ctx context.Context
}

// open shows the page for found in Chromium.
func open(t *testing.T, found *result.Result) browser {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") != "true" && *screenshot == "" {
		t.Skip("chromium is not installed")
	} else if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(render(t, found)), 0o644); err != nil {
		t.Fatal(err)
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium), chromedp.DisableGPU, chromedp.WindowSize(1280, 900), chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := browser{t, ctx}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
	return b
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func (b browser) expect(expression, want string) {
	b.Helper()
	if got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")")); err != nil || got != want {
		b.Errorf("%s\ngot %q, %v; want %q", expression, got, err, want)
	}
}

func (b browser) prefer(scheme string) {
	b.Helper()
	media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
		b.Fatal(err)
	}
}

// faintText lists the kinds of text whose contrast with what is behind them is below 4.5, as WCAG measures it.
const faintText = `[...new Set([...document.querySelectorAll("body :not(svg *)")].filter(e => {
	const light = colour => colour.match(/[\d.]+/g).slice(0, 3).reduce((sum, c, i) =>
		sum + [0.2126, 0.7152, 0.0722][i] * ((c / 255 + 0.055) / 1.055) ** 2.4, 0.05);
	let behind = e;
	while (getComputedStyle(behind).backgroundColor == "rgba(0, 0, 0, 0)") behind = behind.parentElement;
	const ratio = light(getComputedStyle(e).color) / light(getComputedStyle(behind).backgroundColor);
	return e.textContent && Math.max(ratio, 1 / ratio) < 4.5;
}).map(e => e.tagName + "." + e.className))]`

func TestInChromium(t *testing.T) {
	const name = `</script></style></title></svg><em id="mine">|"'&amp;`
	b := open(t, everything(name))

	t.Log("names stay text, and nothing is loaded")
	b.expect(`document.querySelectorAll("em, #mine, [src], [href]").length + performance.getEntriesByType("resource").length`, "0")
	b.expect(`document.querySelector("h1 span").textContent`, name)
	b.expect(`document.querySelector("#claims .chart .event title").textContent`, name)

	t.Log("each step of the chart is level with its state")
	b.expect(`[...document.querySelectorAll("#claims .chart .number")].map((number, i) => {
		const middle = e => e.getBoundingClientRect().top + e.getBoundingClientRect().height / 2;
		return +(Math.abs(middle(number) - middle(document.querySelector("#claims .states tbody").rows[i])) < 2);
	}).join("")`, "1111111111")

	t.Log("the keyboard opens, closes and moves between cells")
	const opened = `document.querySelector(":popover-open")?.id`
	b.do(chromedp.Focus(chromedp.CSS(`.matrix button[tabindex="0"]`)), chromedp.KeyEvent(kb.Enter))
	b.expect(opened, "cell-1-1")
	b.expect(`document.querySelector(":popover-open .values").checkVisibility()`, "true")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.expect(opened, "undefined")
	b.do(chromedp.KeyEvent(kb.ArrowUp + kb.ArrowUp + kb.ArrowLeft + kb.Enter))
	b.expect(opened, "cell-0-0")
	b.do(chromedp.KeyEvent(kb.Escape))

	t.Log("variables that play no part unfold")
	const unfolded = `document.querySelector("#claims th.irrelevant").checkVisibility()`
	b.expect(unfolded, "false")
	b.do(chromedp.Focus(chromedp.CSS("#claims .unfold")), chromedp.KeyEvent(" "))
	b.expect(unfolded, "true")

	t.Log("both themes are legible, and a phone does not scroll sideways")
	for scheme, paper := range map[string]string{"light": "rgb(247, 247, 245)", "dark": "rgb(18, 21, 26)"} {
		b.prefer(scheme)
		b.expect(`getComputedStyle(document.body).backgroundColor`, paper)
		b.expect(faintText, "")
	}
	b.do(chromedp.EmulateViewport(400, 800))
	b.expect(`document.documentElement.scrollWidth <= 400`, "true")
}

func TestScreenshotOfARealCounterexample(t *testing.T) {
	spec, _, err := reader.Load("testdata/stop_and_wait.hcl", reader.Options{})
	if err != nil {
		t.Fatal(err)
	}
	setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true})
	if err != nil {
		t.Fatal(err)
	}
	found, err := simulate.Simulate(t.Context(), spec, setting, simulate.Options{Seed: 1, Runs: 200, Steps: 100})
	if err != nil {
		t.Fatal(err)
	}
	b := open(t, found)
	b.expect(`[...document.querySelectorAll("[open] .entity text")].map(e => e.textContent)`, "sender,receiver")
	b.expect(`document.querySelectorAll("[open] .chart .duplicated .shaft").length`, "1")
	if *screenshot == "" {
		return
	}
	b.prefer("light")
	picture, err := chromedp.Run(b.ctx, chromedp.ScreenshotScale(chromedp.CSS("[open] .scroll"), 1.5))
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(*screenshot, picture, 0o644); err != nil {
		t.Fatal(err)
	}
}
