package result

// Shard marks a result that covers only a share of a job. The shards of one job differ only in Index.
type Shard struct {
	Index   int    `json:"index"` // from 1
	Count   int    `json:"count"`
	Version string `json:"version"` // of evident
	Sources string `json:"sources"` // a digest of the spec's files
	Job     string `json:"job"`     // the command, its parameters and the options that bear on the answer
}
