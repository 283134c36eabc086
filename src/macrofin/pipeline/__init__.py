"""What the workflow needs around the studies: settings, inputs, downloads and jobs."""
