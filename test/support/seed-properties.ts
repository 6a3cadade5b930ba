import fc from 'fast-check';

fc.configureGlobal({ seed: 20170926, numRuns: 60 });
