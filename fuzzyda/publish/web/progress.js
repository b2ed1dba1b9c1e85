// Merging two copies of someone's progress. Merging the same copy again changes nothing.

export const PROGRESS = "progress.json";
export const NO_PROGRESS = { format: "fuzzyda-progress", version: 1, exercises: {} };

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const entries = (section) => Object.entries(section ?? {});

// JSON with sorted keys, so that equal values give equal texts.
export function canonical(value) {
  const sorted = (each) => Object.fromEntries(entries(each).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(value, (_, each) => (isObject(each) ? sorted(each) : each));
}

export function isProgress(value) {
  const hasCounts = (counts) => isObject(counts) && Object.values(counts).every(Number.isInteger);
  return (
    value?.format === NO_PROGRESS.format &&
    value.version === NO_PROGRESS.version &&
    [value.exercises, value.answers ?? {}, value.replaced ?? {}].every(isObject) &&
    [...Object.values(value.exercises), value.times ?? {}].every(hasCounts)
  );
}

// Each count is the larger of the two. Of two answers the later wins, or on a tie the one that is
// here. The other goes to "replaced", from where its widget offers to bring it back.
export function merged(here, brought) {
  const names = ["exercises", "answers", "times", "replaced"];
  const sections = names.map((name) => new Map(entries(here[name])));
  const [exercises, answers, times, replaced] = sections;
  for (const [key, counts] of entries(brought.exercises)) {
    const larger = entries(counts).map(([name, count]) => [name, Math.max(count, exercises.get(key)?.[name] ?? 0)]);
    exercises.set(key, { ...exercises.get(key), ...Object.fromEntries(larger) });
  }
  const broughtTimes = new Map(entries(brought.times));
  for (const [key, work] of entries(brought.answers)) {
    const time = broughtTimes.get(key) ?? 0;
    const wins = !answers.has(key) || time > (times.get(key) ?? 0);
    const loser = wins ? answers.get(key) : work;
    if (wins) answers.set(key, work);
    if (wins && time) times.set(key, time);
    if (loser != null && canonical(loser) !== canonical(answers.get(key))) replaced.set(key, loser);
  }
  for (const [key, work] of entries(brought.replaced)) {
    if (replaced.get(key) == null) replaced.set(key, work);
  }
  const filled = names.map((name, at) => [name, Object.fromEntries(sections[at])]).filter((_, at) => sections[at].size);
  return { ...here, ...Object.fromEntries(filled) };
}
