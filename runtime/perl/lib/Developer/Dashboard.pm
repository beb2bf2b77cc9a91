package Developer::Dashboard;

# The modules below this name offer, on core Perl alone, what skills and pages written for the
# Perl program import from their host.
use strict;
use warnings;

# The release of the Perl program whose interface they follow.
our $VERSION = '4.29';

1;
