package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	recipeText = regexp.MustCompile("(?s)```yaml\n(version:.*?)```")
	link       = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
	// slow matches what would train or draw for more than a few seconds, and what would download.
	slow = regexp.MustCompile(`fetch|report|train|predict|convnet|resnet|catal|kernel=|select=`)
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	files, err := filepath.Glob("../../docs/*.md")
	check(t, err)
	texts := map[string]string{}
	for _, file := range append(files, "../../README.md") {
		texts[file] = readFile(t, file)
	}
	return texts
}

// commandsIn gives the calls of the program in a script, without comments and without what they are piped to.
func commandsIn(script string) (commands []string) {
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", "")) {
		line, _, _ = strings.Cut(line, " #")
		line, _, _ = strings.Cut(line, " | ")
		for command := range strings.SplitSeq(line, "&&") {
			if rest, ok := strings.CutPrefix(strings.TrimSpace(command), "daghar "); ok {
				commands = append(commands, rest)
			}
		}
	}
	return commands
}

// requireParses checks a command's name and flags, and does not run it.
func requireParses(t *testing.T, command string) {
	t.Helper()
	cmd, args, err := newRootCommand().Find(strings.Fields(command))
	if err != nil || cmd.ParseFlags(args) != nil {
		t.Errorf("daghar %s: its name or a flag is wrong", command)
	}
}

func TestCommandsInTheDocsRun(t *testing.T) {
	views, ran := built(t), 0
	for _, text := range pages(t) {
		var commands []string
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			commands = append(commands, commandsIn(block[1])...)
		}
		if commands == nil {
			continue
		}
		t.Chdir(study{"my-study/ann/walk.csv": walk(600, 50), "my-study/bo/walk.csv": walk(700, 50)}.write(t))
		check(t, os.CopyFS("data/views", os.DirFS(views)))
		check(t, os.Symlink(unpacked, "data/original"))
		for _, command := range commands {
			command, file, redirected := strings.Cut(command, " > ")
			if requireParses(t, command); slow.MatchString(command) {
				continue
			}
			if o := succeeds(t, strings.Fields(command)...); redirected {
				writeFile(t, o.stdout, file)
			}
			ran++
		}
	}
	if ran < 20 {
		t.Errorf("only %d commands were found", ran)
	}
}

func TestExamplesInTheHelpParse(t *testing.T) {
	for _, cmd := range append(newRootCommand().Commands(), newRootCommand()) {
		for _, command := range commandsIn(cmd.Example) {
			requireParses(t, command)
		}
	}
}

func TestRecipesAndLinksInTheDocs(t *testing.T) {
	for file, text := range pages(t) {
		for _, recipe := range recipeText.FindAllStringSubmatch(text, -1) {
			succeeds(t, "list", "--recipe", writeFile(t, recipe[1], t.TempDir(), filepath.Base(file)))
		}
		for _, target := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(file), target[1])); err != nil {
				t.Errorf("%s: %v", file, err)
			}
		}
	}
}
