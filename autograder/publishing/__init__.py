"""Write what students get: a repository, and a zip of it for an LMS."""
