site_name: mixprune
site_description: Work out how a song was mixed from its dry tracks and its mix
docs_dir: build/pages  # which tools/build_site.py writes
use_directory_urls: false
extra_css: [assets/site.css]
extra:
  generator: false
  polyfills: [assets/iframe-worker.js]

theme:
  font: false
  favicon: assets/faders.svg
  icon:
    logo: lucide/sliders-vertical
  features:
    - content.code.copy
    - navigation.footer
    - navigation.tabs
    - navigation.sections
    - navigation.top
    - search.highlight

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            heading_level: 3
            members_order: source
            filters: ["!^_"]
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - admonition
  - attr_list
  - tables
  - toc:
      permalink: true
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences

# Every notebook, in reading order. tools/build_site.py fails if one is missing, and a test fails
# if a chapter of "The method" or "Beyond the paper" imports from a later one.
nav:
  - Home: index.md
  - Guides:
      - guides/first-song.md
      - guides/song-folders.md
      - guides/reading-a-result.md
      - guides/correcting.md
      - guides/ardour.md
      - guides/adding-a-processor.md
      - guides/data-set.md
      - guides/training.md
  - The method:
      - course.md
      - The paper's processors:
          - processors/base.md
          - processors/blend.md
          - processors/paper/stereo.md
          - processors/paper/equalizer.md
          - processors/paper/reverb.md
          - processors/envelope.md
          - processors/paper/dynamics.md
          - processors/paper/delay.md
      - The studio's processors:
          - processors/studio/fader.md
          - processors/studio/equalizer.md
          - processors/studio/saturation.md
          - processors/studio/dynamics.md
          - processors/studio/multiband.md
          - processors/studio/timing.md
          - processors/studio/chorus.md
          - processors/studio/reverb.md
      - The renderer:
          - graph.md
          - schedule.md
          - render.md
          - playback.md
          - module.md
      - The console:
          - console.md
      - The loss:
          - loss.md
          - metrics/scores.md
      - Training:
          - search/excerpts.md
          - search/training.md
      - Pruning:
          - search/evaluator.md
          - search/levels.md
          - search/edits.md
          - search/breakdown.md
          - search/known.md
          - search/state.md
          - search/fine_tuning.md
          - search/pruning.md
      - Metrics:
          - metrics/features.md
          - metrics/fad.md
          - metrics/compare.md
      - Listening tests:
          - listening/excerpts.md
          - listening/ratings.md
          - listening/webmushra.md
          - listening/simulation.md
          - listening/screening.md
          - listening/statistics.md
          - listening/plots.md
          - listening/analysis.md
  - Beyond the paper:
      - Evidence:
          - evidence/spectra.md
          - evidence/solve.md
          - evidence/regression.md
          - evidence/filters.md
          - evidence/twins.md
          - evidence/codec.md
          - evidence/lags.md
          - evidence/responses.md
          - evidence/curves.md
          - evidence/bands.md
          - evidence/crossovers.md
          - evidence/gains.md
          - evidence/ballistics.md
          - evidence/automation.md
          - evidence/impulse_responses.md
          - evidence/sends.md
          - evidence/decays.md
          - evidence/echoes.md
          - evidence/modulation.md
      - The loop:
          - search/residual.md
          - search/scoring.md
          - search/acceptance.md
          - search/proposal.md
          - search/solo.md
          - fitting/loop.md
          - fitting/adapter.md
          - examples/planted.md
      - Proposals:
          - proposals/track_checks.md
          - proposals/timing.md
          - proposals/equalizers.md
          - proposals/crossover.md
          - proposals/tone.md
          - proposals/knobs.md
          - proposals/saturation.md
          - proposals/dynamics/gain_curves.md
          - proposals/dynamics/chains.md
          - proposals/dynamics/candidates.md
          - proposals/dynamics/sidechains.md
          - proposals/dynamics/order.md
          - proposals/dynamics/family.md
          - proposals/routing.md
          - proposals/survey.md
          - proposals/automation.md
          - proposals/returns.md
          - proposals/reverbs.md
          - proposals/delays.md
          - proposals/modulation.md
          - proposals/strips.md
          - proposals/removals.md
          - proposals/descent.md
      - Preprocessing and the schedule:
          - fitting/warmstart.md
          - fitting/files.md
          - fitting/preprocessing.md
          - fitting/schedule.md
      - Appraisal:
          - appraisal/unexplained.md
          - appraisal/sensitivity.md
          - appraisal/ranges.md
          - appraisal/rivals.md
          - appraisal/confidence.md
          - appraisal/notes.md
          - appraisal/verdict.md
      - The whole fit:
          - fitting/findings.md
          - fitting/facts.md
          - fitting/correcting.md
          - fitting/restart.md
          - fitting/stems.md
          - fitting/options.md
          - fitting/recipes.md
          - fitting/checkpoints.md
          - fitting/fit.md
          - examples/demo.md
          - fitting/accuracy.md
  - Appendix:
      - Under the processors:
          - compute.md
          - memory.md
          - processors/convolution.md
          - processors/scan.md
          - processors/controls.md
          - dsp/resample.md
          - dsp/fft.md
          - dsp/stft.md
          - dsp/correlation.md
          - dsp/regression.md
          - processors/figures.md
          - processors/contract.md
          - examples/lessons.md
      - Files:
          - errors.md
          - io/scratch.md
          - io/files.md
          - io/archive.md
          - io/folder.md
          - io/containers.md
          - io/waves.md
          - io/decode.md
          - io/audio.md
      - Songs:
          - examples/toy.md
          - song/fingerprints.md
          - song/inventory.md
          - song/sounds.md
          - song/names.md
          - song/instruments.md
          - song/groups.md
          - song/correlate.md
          - song/onsets.md
          - song/drift.md
          - song/offset.md
          - song/timbre.md
          - song/overlap.md
          - song/contents.md
          - song/song.md
          - song/hints.md
          - song/layouts.md
          - song/copies.md
          - song/stamps.md
          - song/submixes.md
          - song/find_mix.md
          - song/stems.md
          - song/roles.md
          - song/load.md
          - song/awkward.md
      - Results:
          - result/folder.md
          - result/ranges.md
          - result/format.md
          - result/edits.md
          - result/sheet.md
          - result/record.md
          - result/result.md
          - result/slips.md
      - Views:
          - views/style.md
          - views/story.md
          - views/readings.md
          - views/probes.md
          - views/charts.md
          - views/desk.md
          - views/plots.md
          - examples/residuals.md
          - views/notebook.md
          - views/sounds.md
          - views/widgets.md
          - views/limits.md
          - views/report.md
          - exports/stems.md
          - exports/dawproject.md
          - exports/ardour/scripts.md
          - exports/ardour/plugins.md
          - exports/ardour/routes.md
          - exports/ardour/layout.md
          - exports/ardour/session.md
          - exports/export.md
      - Studies:
          - studies/plan.md
          - studies/tables.md
          - studies/fits.md
          - studies/agreement.md
          - studies/experiments.md
          - studies/figures.md
          - studies/gallery.md
          - studies/study.md
          - studies/conditions.md
      - Collections:
          - collect/tables.md
          - collect/rows.md
          - collect/jobs.md
          - collect/cluster.md
          - collect/summary.md
          - collect/collection.md
          - collect/dataset.md
      - The command line:
          - cli/common.md
          - cli/songs.md
          - cli/views.md
          - cli/evidence.md
          - cli/collect.md
          - cli/main.md
      - For tests and benchmarks:
          - testing/recorders.md
          - testing/mutations.md
          - testing/specimen.md
          - testing/sketch.md
          - testing/busy.md
          - testing/pretend_device.md
          - testing/cuda.md
          - testing/headless.md
          - testing/ardour_kinds.md
  - Reference:
      - reference/commands.md
      - reference/api.md
      - reference/format.md
      - reference/glossary.md
      - reference/figures.md
      - reference/paper.md
      - reference/evidence.md
      - reference/contributing.md
      - reference/package.md
