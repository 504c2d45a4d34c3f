import fc from 'fast-check';

// The same cases on every run. Set GEN_SEED to try others.
fc.configureGlobal({ seed: Number(process.env.GEN_SEED ?? 20240305) });

// Each process that a test starts would read these first, and no test leaves this machine.
delete process.env.NODE_EXTRA_CA_CERTS;
