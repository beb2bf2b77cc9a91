package Developer::Dashboard::Preload;

# Users' code ran inside the Perl program, and so could call what that had loaded. Loading it all
# would slow every run, so this loads what the code mentions.
use strict;
use warnings;
use Developer::Dashboard::Missing ();

my %LOADED = map { $_ => 1 } qw(
  Capture::Tiny Carp Config Cwd Data::Dumper Digest::MD5 Digest::SHA Encode Errno Fcntl
  File::Basename File::Copy File::Find File::Path File::Spec File::Temp FindBin Getopt::Long
  HTTP::Date HTTP::Request HTTP::Tiny IO::Compress::Gzip IO::File IO::Handle IO::Select
  IO::Socket::INET IO::Uncompress::Gunzip IPC::Open3 JSON::PP JSON::XS List::Util LWP::UserAgent
  MIME::Base64 POSIX Pod::Usage Scalar::Util Socket Storable Symbol Sys::Hostname Template
  Time::HiRes Time::Local URI URI::Escape
);

# The functions that each kind of code could call by their short names.
my %IMPORTED = (
    handler   => { 'Developer::Dashboard::JSON' => [qw(json_decode)] },
    collector => {
        'Capture::Tiny'                  => [qw(capture)],
        'Cwd'                            => [qw(cwd)],
        'Developer::Dashboard::JSON'     => [qw(json_encode json_decode)],
        'Developer::Dashboard::Platform' => [qw(command_in_path is_windows shell_command_argv)],
        'File::Temp'                     => [qw(tempfile)],
        'POSIX'                          => [qw(setsid strftime)],
        'Time::HiRes'                    => [qw(sleep time)],
    },
    env => {
        'Cwd'                            => [qw(abs_path cwd)],
        'Developer::Dashboard::Platform' => [qw(is_windows)],
        'IPC::Open3'                     => [qw(open3)],
        'Symbol'                         => [qw(gensym)],
    },
);

# One that is not installed fails only if it is really called, and Perl then names it.
sub _load {
    my ($module) = @_;
    local ( $@, $! );
    return eval { require( "$module.pm" =~ s{::}{/}gr ) };
}

sub _modules_in {
    my ($source) = @_;
    my %found;
    while ( $source =~ /\b([A-Z]\w*(?:::[A-Z]\w*)*)(?=::|\s*->)/g ) {
        my $name = $1;

        # The last part may be a constant, as in POSIX::LC_ALL.
        $found{$_} = 1 for grep { $LOADED{$_} } $name, $name =~ s/::\w+\z//r;
        $found{$name} = 1 if $name =~ /\ADeveloper::Dashboard\b/;
    }
    return sort keys %found;
}

sub for_source {
    my ( $source, $kind, $package ) = @_;
    for my $module ( _modules_in($source) ) {
        next if _load($module) || $LOADED{$module};
        Developer::Dashboard::Missing::catch_calls($module);
    }
    my $imported = $IMPORTED{ $kind // '' } or return;
    for my $module ( keys %$imported ) {
        my @names = grep { $source =~ /(?<![\w\$\@%:])$_\b/ && $source !~ /\bsub\s+$_\b/ } @{ $imported->{$module} };
        next if !@names || !_load($module);
        no strict 'refs';
        defined &{"${package}::$_"} or *{"${package}::$_"} = \&{"${module}::$_"} for @names;
    }
    return;
}

1;
