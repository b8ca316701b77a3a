package loader

import (
	"cmp"
	"context"
	"io"
	"strconv"

	"daghar/internal/files/delimited"
	"daghar/internal/learning/features"
	"daghar/internal/run/work"
	"daghar/internal/views/view"
)

// WriteFeatures writes a CSV table with a row for each window: its features, and then its description.
func (d *Data) WriteFeatures(ctx context.Context, pool *work.Pool, w io.Writer, set features.Set) error {
	columns, err := set.Columns(d.Shape)
	if err != nil {
		return err
	}
	x, err := set.Extract(ctx, pool, d.Shape, d.Samples)
	text := delimited.AppendRow(nil, append(columns, "dataset", "part", view.ActivityColumn, view.UserColumn, view.SerialColumn,
		view.SourceColumn, view.IndexColumn, view.WindowColumn, view.ClassColumn, "class")...)
	for i := 0; i < len(d.Windows) && err == nil; i++ {
		for _, v := range x.Row(i) {
			text = append(strconv.AppendFloat(text, float64(v), 'g', -1, 32), ',')
		}
		r := d.Windows[i]
		text = delimited.AppendRow(text, r.Dataset, r.Part, r.Activity, r.User, r.Serial, r.Source, strconv.Itoa(r.Index),
			strconv.Itoa(r.Window), strconv.Itoa(r.Class), d.Classes[r.Class])
		if len(text) > 64<<10 || i == len(d.Windows)-1 {
			_, err = w.Write(text)
			text, err = text[:0], cmp.Or(err, ctx.Err())
		}
	}
	return err
}
