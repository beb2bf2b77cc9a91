package Developer::Dashboard;

# The modules under this name provide, with only core Perl, what skills and pages written for the
# Perl program import from their host.
use strict;
use warnings;

# The release of the Perl program whose interface they follow.
our $VERSION = '4.29';

1;
