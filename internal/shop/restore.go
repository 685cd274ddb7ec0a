package shop

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"beaconbench/internal/shop/logbook"
	"beaconbench/internal/text/safefile"
)

// settingsFiles match what a shop has set up in its data folder. The key is not among them:
// whoever could read a backup could then sign as the bench.
var settingsFiles = []string{"*.toml", "rules/*.toml", "checklists/*.toml", "models/*.toml", "meters/*.toml"}

// packedSettings are those files, by their paths.
type packedSettings map[string][]byte

// packSettings returns nil for a data folder that has none.
func packSettings(dir string) []byte {
	const largest = 1 << 20
	packed, folder := packedSettings{}, os.DirFS(dir)
	for _, pattern := range settingsFiles {
		names, _ := fs.Glob(folder, pattern)
		for _, name := range names {
			if info, err := fs.Stat(folder, name); err != nil || !info.Mode().IsRegular() || info.Size() > largest {
				continue
			}
			if data, err := fs.ReadFile(folder, name); err == nil {
				packed[name] = data
			}
		}
	}
	if len(packed) == 0 {
		return nil
	}
	data, _ := json.Marshal(packed) // Bytes can be encoded.
	return data
}

// unpackSettings replaces no file.
func (s *Shop) unpackSettings(data []byte) error {
	var packed packedSettings
	if err := json.Unmarshal(data, &packed); err != nil {
		return err
	}
	for name, content := range packed {
		local, unsafe := filepath.Localize(name)
		known := slices.ContainsFunc(settingsFiles, func(pattern string) bool {
			matches, _ := path.Match(pattern, name)
			return matches
		})
		if _, err := os.Lstat(filepath.Join(s.Dir, local)); unsafe != nil || !known || err == nil {
			continue
		}
		if err := safefile.WriteIn(filepath.Join(s.Dir, local), content); err != nil {
			return err
		}
	}
	return nil
}

// Salvage gathers all that can be read of the shop's records, and of other copies, exports and folders of them.
func (s *Shop) Salvage(ctx context.Context, progress func(done, total int), others ...string) (*logbook.Salvage, error) {
	var files []string
	for _, other := range others {
		found, err := sourcesIn(other)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return logbook.Gather(ctx, s.Dir, s.copies(), files, progress)
}

// ErrNoBackup matches the error for a place that has no records to restore.
var ErrNoBackup = errors.New("no records were found")

// sourcesIn returns a file itself, or the records in a folder, the latest first.
func sourcesIn(place string) ([]string, error) {
	place, err := filepath.Abs(place)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(place); err != nil {
		return nil, fmt.Errorf("%w: %s cannot be read. Check its name, and that its disk is connected", ErrNoBackup, place)
	} else if !info.IsDir() {
		return []string{place}, nil
	}
	entries, err := os.ReadDir(place)
	var files []string
	changed := map[string]time.Time{}
	for _, entry := range entries {
		file := filepath.Join(place, entry.Name())
		// The start of a copy may be the part that is damaged.
		isFurther, _ := filepath.Match(logbook.CopyPattern, entry.Name())
		isCopy := isFurther || slices.Contains(logbook.Files(place)[:2], file)
		if info, err := entry.Info(); err == nil && (isCopy || KindOf(file) == Export) {
			files, changed[file] = append(files, file), info.ModTime()
		}
	}
	if files == nil {
		return nil, cmp.Or(err, fmt.Errorf("%w in %s. Name a folder that has a backup copy, or an export", ErrNoBackup, place))
	}
	slices.SortStableFunc(files, func(a, b string) int { return changed[b].Compare(changed[a]) })
	return files, nil
}

// A Restoration says what a restore did.
type Restoration struct {
	Added, Known int
	Sources      []string
	// Settings is set if they were restored too.
	Settings bool
	// Notes say what has become of the settings and the key. Warnings need attention.
	Notes, Warnings []string
}

// Summary counts the records.
func (r Restoration) Summary() string {
	return fmt.Sprintf("Records restored: %d. Already here: %d.", r.Added, r.Known)
}

// Restore brings back the records of the shop's own copies, and of other copies, exports and folders of them.
// A shop with no settings gets those too.
func (s *Shop) Restore(ctx context.Context, progress func(done, total int), others ...string) (r Restoration, err error) {
	settings, lost, err := s.restoreRecords(ctx, &r, progress, others)
	if err != nil {
		return r, err
	}
	if err := s.restoreSettings(ctx, &r, settings, others); err != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("The settings could not be restored: %v.", err))
	}
	book, err := s.Writable(ctx)
	if err != nil {
		return r, err
	}
	// The backups' folders may have later records than the source that was named.
	if kin := book.Kin(ctx); kin != nil {
		known := r.Known
		if _, lost, err = s.restoreRecords(ctx, &r, progress, append(kin, others...)); err != nil {
			return r, err
		}
		r.Known = known
	}
	if key := logbook.Files(s.Dir)[2]; KindOf(key) == NoFile {
		r.Notes = append(r.Notes, fmt.Sprintf("The signing key is not restored. A new one is made at the next job, and old records "+
			"remain valid. Give its fingerprint to anyone who checks your records. To keep the old key instead, copy %s "+
			"from the old computer's data folder to %s before that job, and stop using the old computer.", filepath.Base(key), s.Dir))
	}
	r.Warnings = slices.Concat(lost, r.Warnings, book.Spread(ctx))
	return r, nil
}

// restoreRecords returns the settings that it met, and what it could not read.
func (s *Shop) restoreRecords(ctx context.Context, r *Restoration, progress func(done, total int),
	others []string) (settings logbook.SavedSettings, lost []string, err error) {
	const all, reading = 1000, 300
	found, err := s.Salvage(ctx, func(done, total int) { progress(reading*done/max(total, 1), all) }, others...)
	if err != nil {
		return settings, nil, err
	}
	defer found.Close()
	if found.Count() == 0 {
		return settings, nil, errors.Join(append(found.Unread,
			fmt.Errorf("%w. Name a backup copy's folder, or an export", ErrNoBackup))...)
	}
	var m logbook.Merger
	book, err := s.Writable(ctx)
	if err == nil {
		m, err = book.Restore(ctx, found, func(done, total int) { progress(reading+(all-reading)*done/total, all) })
	}
	if errors.Is(err, logbook.ErrDamaged) || errors.Is(err, logbook.ErrAltered) {
		err = fmt.Errorf("the records database here is damaged. Move %s away and keep it. "+
			"Then restore again, and name that file too", logbook.Files(s.Dir)[0])
	}
	if err != nil {
		return settings, nil, err
	}
	r.Added, r.Known, r.Sources, lost = r.Added+m.Added, m.Known, found.Sources, m.Losses
	if m.Moved != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("Some numbers were given twice, so the backup's %s had to be kept as %s. "+
			"Each still prints with its own number.", logbook.Named(slices.Compact(m.Taken)), logbook.Named(m.Moved)))
	}
	for _, end := range found.LostEnd() {
		lost = append(lost, "Lost: "+end+". Restore from another copy or export too, if there is one.")
	}
	for _, unread := range found.Unread {
		lost = append(lost, unread.Error())
	}
	return found.Settings, lost, nil
}

func (s *Shop) restoreSettings(ctx context.Context, r *Restoration, from logbook.SavedSettings, others []string) error {
	if KindOf(s.settingsPath()) != NoFile {
		return nil
	}
	var folders []string
	for _, other := range others {
		other, _ = filepath.Abs(other) // It has been read.
		if KindOf(filepath.Join(other, "settings.toml")) != NoFile {
			from = logbook.SavedSettings{Packed: packSettings(other), Source: other}
		} else if copies, _ := filepath.Glob(filepath.Join(other, logbook.CopyPattern)); copies != nil {
			folders = append(folders, other)
		}
	}
	if from.Stale {
		r.Warnings = append(r.Warnings, "The latest settings in the backup are damaged. Check all that is in Settings.")
	}
	if from.Packed == nil {
		r.Notes = append(r.Notes, "No settings were found in the backup. Enter them in Settings.")
	} else if err := s.unpackSettings(from.Packed); err != nil {
		return err
	}
	settings, saved, err := s.Settings()
	if err != nil || !saved && folders == nil {
		return err
	}
	r.Settings = saved
	if saved {
		r.Notes = append(r.Notes, fmt.Sprintf("The settings are restored from %s. "+
			"Check the devices and the printer, whose names may be different here.", filepath.Base(from.Source)))
	}
	// The backup's disk may have another name on this computer.
	if folders != nil {
		settings.Copies = slices.DeleteFunc(settings.Copies, func(folder string) bool {
			_, err := os.Stat(folder)
			return err != nil || slices.Contains(folders, filepath.Clean(folder))
		})
		settings.Copies = append(folders, settings.Copies...)
		r.Notes = append(r.Notes, "Backup copies are made in "+strings.Join(settings.Copies, " and ")+".")
	}
	if _, err := s.Logo(settings); err != nil {
		settings.Logo = s.restoreLogo(ctx)
	}
	return s.SaveSettings(settings)
}

// restoreLogo takes it from a recent record, and returns its file's name or "".
func (s *Shop) restoreLogo(ctx context.Context) string {
	book, err := s.Logbook(ctx)
	if err != nil {
		return ""
	}
	recent, _ := book.Search(ctx, logbook.Query{Limit: 20}) // A shop can do without.
	for _, listed := range recent {
		if r, err := book.Get(ctx, listed.Number); err == nil && r.Shop.Logo.Data != nil {
			name := "logo." + safefile.Name(filepath.Ext(r.Shop.Logo.Name))
			if safefile.WriteIn(filepath.Join(s.Dir, name), r.Shop.Logo.Data) == nil {
				return name
			}
		}
	}
	return ""
}
