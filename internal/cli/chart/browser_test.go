package chart

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var picturesDir = flag.String("pictures", "", "save the pages that the browser tests open in this `folder`, as HTML, PNG and PDF")

type browserTab struct {
	*testing.T
	ctx context.Context
}

// startBrowser starts the program in CHROMIUM, or else Chrome or Chromium from PATH. The test fails if a page logs anything,
// which it does for a script error and for whatever its Content Security Policy blocks.
func startBrowser(t *testing.T) browserTab {
	t.Helper()
	program := os.Getenv("CHROMIUM")
	for _, name := range []string{"google-chrome", "chromium"} {
		if path, err := exec.LookPath(name); err == nil && program == "" {
			program = path
		}
	}
	if program == "" {
		t.Skip("needs a browser: install chromium, or name one in CHROMIUM")
	}
	// The cancellation of t.Context is dropped, since it comes before the clean-up below reads the browser's console.
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WindowSize(1200, 900), chromedp.StartTimeout(time.Minute),
		// The pages are local files. These flags keep the browser's own services from reaching any host.
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	b, messages := browserTab{t, ctx}, chromedp.Console(ctx)
	t.Cleanup(func() {
		const last = "the test has ended"
		b.runAndWait(chromedp.Evaluate[chromedp.Void](fmt.Sprintf("console.log(%q)", last)))
		for message, err := range messages {
			if err != nil {
				t.Fatal(err)
			}
			if message.Text == last {
				return
			}
			t.Errorf("the page logged: %s", message)
		}
	})
	return b
}

func mustRun[T any](b browserTab, action chromedp.Action[T]) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return value
}

// runAndWait runs an action, and waits until the page has handled the events that it causes.
func (b browserTab) runAndWait(action chromedp.Action[chromedp.Void]) {
	b.Helper()
	mustRun(b, action)
	mustRun(b, chromedp.Evaluate[bool](`new Promise((done) => requestAnimationFrame(() => setTimeout(done, 0, true)))`, chromedp.EvalAwaitPromise))
}

func (b browserTab) open(c *Chart) {
	b.Helper()
	page, path := []byte(renderEveryFormat(b, c, defaultMemberFilter)["html"]), filepath.Join(b.TempDir(), "chart.html")
	b.mustWriteFile(path, page)
	b.runAndWait(chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
	if *picturesDir != "" {
		name := filepath.Join(*picturesDir, b.Name()+"-"+string(c.lang))
		b.mustWriteFile(name+".html", page)
		b.mustWriteFile(name+".png", mustRun(b, chromedp.FullScreenshot(100)))
		b.mustWriteFile(name+".pdf", mustRun(b, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))))
	}
}

func (b browserTab) mustWriteFile(path string, content []byte) {
	b.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		b.Fatal(err)
	}
}

func (b browserTab) click(selector string) {
	b.Helper()
	b.runAndWait(chromedp.Click(chromedp.CSS(selector)))
}

// search replaces the text in the search box by typing.
func (b browserTab) search(text string) {
	b.Helper()
	b.runAndWait(chromedp.Evaluate[chromedp.Void](`document.getElementById("search").select()`))
	b.runAndWait(chromedp.SendKeys(chromedp.CSS("#search"), kb.Backspace+text))
}

func (b browserTab) visibleTexts(selector string) []string {
	b.Helper()
	return mustRun(b, chromedp.Evaluate[[]string](
		fmt.Sprintf(`[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.textContent)`, selector)))
}

func (b browserTab) assertVisible(selector string, want ...string) {
	b.Helper()
	assertEqual(b, selector, b.visibleTexts(selector), append([]string{}, want...))
}

const (
	teamNameSelector   = "#tree summary .name"
	memberNameSelector = "#tree li .name"
	rowNameSelector    = "tbody .name"
)

// The tests chart a Terraform plan in which a lineworks_directory changes. A review is that resource's org chart before and after, with the changes.

func TestBrowserShowsTheTableAboveTheChart(t *testing.T) {
	b := startBrowser(t)
	for l, want := range map[Language]struct{ joins, transfer []string }{
		English:  {[]string{"joins 1"}, []string{"transfer", "馬場 文 E2", "研究室", "primary team", "営業部", "研究室"}},
		Japanese: {[]string{"入社 1"}, []string{"異動", "馬場 文 E2", "研究室", "主務", "営業部", "研究室"}},
		Korean:   {[]string{"입사 1"}, []string{"부서 이동", "馬場 文 E2", "研究室", "주 소속", "営業部", "研究室"}},
	} {
		b.open(mustChartOfChanges(t, l, directoryChangeJSON(t, "company", "update", reorganisationReview())))
		b.assertVisible("#counts .mark:first-child", want.joins...)
		b.assertVisible("tbody tr:nth-child(6) td", want.transfer...)
		assertEqual(t, "rows", len(b.visibleTexts("tbody tr")), len(reorganisationReview().Changes))
		assertEqual(t, "the table is above the chart", mustRun(b, chromedp.Evaluate[bool](
			`document.querySelector("table").getBoundingClientRect().bottom <= document.getElementById("tree").getBoundingClientRect().top`)), true)
		if l != English {
			b.search("E")
			assertEqual(t, "English words", mustRun(b, chromedp.Evaluate[[]string](
				`(document.title + document.body.innerText + document.getElementById("search").placeholder).match(/[a-z]{2,}/g).filter((word) => !["example", "com", "all"].includes(word))`)), []string{})
		}
	}
}

func TestBrowserSearchesAndFolds(t *testing.T) {
	b := startBrowser(t)
	b.open(mustChartOfChanges(t, English, directoryChangeJSON(t, "company", "update", reorganisationReview())))
	everyone := []string{"後藤 剛", "土井 大", "馬場 文", "青木 葵", "藤井 史", "馬場 文", "千葉 力", "馬場 文", "江藤 恵"}
	b.assertVisible(memberNameSelector, everyone...)

	for _, text := range []string{"ちば", "ﾁﾊﾞ", "千葉力", "庶務 suspended"} {
		b.search(text)
		b.assertVisible(memberNameSelector, "千葉 力")
		b.assertVisible(rowNameSelector, "千葉 力")
		b.assertVisible("#status", "Found 1 member and 0 teams")
		b.assertVisible("#rows-found", "The search shows 1 of 15.")
	}
	b.search("nobody")
	b.assertVisible("#tree", "Nothing matches.")
	b.search("")
	b.assertVisible("#rows-found")

	b.click("#changes")
	b.assertVisible(memberNameSelector, everyone[1:]...)
	b.click("#collapse")
	b.assertVisible(teamNameSelector, "本社")
	b.assertVisible(memberNameSelector)
	b.click("#tree summary")
	b.assertVisible(teamNameSelector, "本社", "営業本部", "庶務課", "研究室")
	b.runAndWait(chromedp.KeyEvent(kb.ArrowDown + kb.ArrowDown + kb.ArrowRight))
	b.assertVisible(memberNameSelector, "土井 大", "馬場 文", "千葉 力")
	b.click("#expand")
	b.assertVisible(memberNameSelector, everyone[1:]...)
	b.click("#review summary")
	b.assertVisible(rowNameSelector)
}

func TestBrowserPrintsWhatIsFolded(t *testing.T) {
	b := startBrowser(t)
	b.open(mustChartOfChanges(t, Japanese, directoryChangeJSON(t, "company", "update", largeReview(450))))
	b.click("#review summary")
	assertEqual(t, "members at first", len(b.visibleTexts(memberNameSelector)), 200)
	b.click("#tree button")
	assertEqual(t, "members after asking for more", len(b.visibleTexts(memberNameSelector)), 400)

	// This listener runs after the page's own, and so sees what goes on paper.
	b.runAndWait(chromedp.Evaluate[chromedp.Void](`addEventListener("beforeprint", () => {
		window.printed = ["#tree li", "tbody tr"].map((selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility()).length);
	})`))
	mustRun(b, chromedp.PrintToPDF())
	assertEqual(t, "members and rows on paper", mustRun(b, chromedp.Evaluate[[]int](`window.printed`)), []int{450, 450})
	assertEqual(t, "members afterwards", len(b.visibleTexts(memberNameSelector)), 400)
	b.assertVisible(rowNameSelector)
}

func TestBrowserShowsHostileNamesAsText(t *testing.T) {
	b := startBrowser(t)
	// All the texts go in one page, so that a text which opened a tag or a comment would swallow the next.
	var directories, want []string
	for i, text := range hostileTexts {
		directories, want = append(directories, directoryChangeJSON(t, fmt.Sprintf("d%02d", i), "update", hostileReview(text))), append(want, oneLine(text))
	}
	c := mustChartOfChanges(t, English, directories...)
	c.Title = strings.Join(want, "")
	b.open(c)
	b.assertVisible("h1", c.Title)
	for _, selector := range []string{"#tree details details summary .name", memberNameSelector, rowNameSelector,
		"td:nth-child(3)", "td:nth-child(4)", "td:nth-child(5)", "td:nth-child(6)"} {
		b.assertVisible(selector, want...)
	}
	assertEqual(t, "elements that the page does not have of its own",
		mustRun(b, chromedp.Evaluate[int](`document.querySelectorAll("img, br, a, script:not(body > script), [onerror]").length`)), 0)
	b.search("<img")
	b.assertVisible(rowNameSelector, want[slices.IndexFunc(want, func(text string) bool { return strings.HasPrefix(text, "<img") })])
}

func TestBrowserShowsPagesWithoutATable(t *testing.T) {
	b := startBrowser(t)
	b.open(generatedChart(chartShape{teams: 2, members: 2}))
	b.search("社員1")
	b.assertVisible(memberNameSelector, "社員1")
	b.assertVisible("#review")
	b.open(mustChartOfChanges(t, Japanese, directoryChangeJSON(t, "company", "no-op", reorganisationReview())))
	b.assertVisible(".notice", "lineworks_directory.company に確認が必要な変更はありません。")
	b.assertVisible("#tools, #review, #chart")
}
