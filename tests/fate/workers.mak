FATE += fate-workers
fate-workers: CMD = run tests/api/workers
