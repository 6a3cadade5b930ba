/** The floor plan. In each list a folder may use only those after it. */
export const LAYERS: Record<string, string[]> = {
  shared: [
    ...['contract', 'output', 'simulation', 'analysis', 'compass', 'reference'],
    ...['drive', 'decode', 'azimuth', 'model', 'gnss', 'math', 'text'],
  ],
  electron: [
    ...['shell', 'serve', 'service', 'session', 'catalogue', 'maps', 'host', 'desktop'],
    ...['export', 'import', 'recorder', 'links', 'storage', 'files'],
  ],
  renderer: ['app', 'screens', 'panels', 'state', 'plot', 'components', 'preferences', 'connection', 'styles'],
  cli: ['commands', 'batch', 'options', 'output'],
};

/** None of the folders directly inside these may use another. */
export const INDEPENDENT = ['renderer/screens'];
