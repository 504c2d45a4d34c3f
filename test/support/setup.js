import fc from 'fast-check';

// The same cases on every run. Set GEN_SEED to try others.
fc.configureGlobal({ seed: Number(process.env.GEN_SEED ?? 20240305) });
