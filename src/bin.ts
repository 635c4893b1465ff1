#!/usr/bin/env node
import { runCli } from '@tramline/cli';

void runCli(process.argv.slice(2));
