// The few commands that a newcomer needs. `dashboard` alone prints them, and help leads with them.
export const FIRST_STEPS: [words: string, purpose: string][] = [
  ["init", "Set up, and find your projects"],
  ["projects", "See what is uncommitted or unpushed, and what runs on which port"],
  ["open", "Open the overview in your browser"],
  ["shell --install --full", "Show git, ports and checks in your prompt"],
  ["collector add --help", "Watch a service, a file or any command"],
  ["up", "Start this project's dev servers"],
  ["status", "See what is red"],
];
