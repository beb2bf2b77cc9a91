# Runs an Ajax handler. Its code comes on stdin, and its path, if it has one, as an argument.
use strict;
use warnings;
use UserCode ();

sub read_file {
    my ($path) = @_;
    open my $handle, '<', $path or die "Cannot read $path: $!\n";
    return UserCode::read_all($handle);
}

sub variable { return $ENV{"DEVELOPER_DASHBOARD_AJAX_$_[0]"} }

sub json_variable {
    my ( $name, $default ) = @_;
    my $file = variable("${name}_FILE");
    return $UserCode::JSON->decode( $file ? read_file($file) : variable($name) || $default );
}

# One pipe keeps warnings in their place among the output.
open STDERR, '>&', \*STDOUT or die "Cannot redirect stderr: $!\n";
select STDERR;
$| = 1;
select STDOUT;
$| = 1;

$UserCode::PARAMS  = json_variable( PARAMS  => '{}' );
$UserCode::HTMX    = json_variable( HTMX    => 'null' );
$UserCode::UPLOADS = json_variable( UPLOADS => '[]' );

my $name      = shift(@ARGV) // 'token';
my $singleton = variable('SINGLETON');
$0 = length $singleton ? "dashboard ajax: $singleton" : $name;

UserCode::install_helpers('main');
my $source = UserCode::read_all( \*STDIN );

# Set only if the code mentions it, since no child can start with a variable this large.
my %spilled = ( QUERY_STRING => 'QUERY_STRING_FILE', DEVELOPER_DASHBOARD_AJAX_PARAMS => 'PARAMS_FILE' );
for my $key ( grep { variable( $spilled{$_} ) && $source =~ /\b$_\b/ } keys %spilled ) {
    $ENV{$key} = read_file( variable( $spilled{$key} ) );
}

my $preamble = 'package main; our ( $AJAX_PARAMS, $AJAX_STASH ) = ( $UserCode::PARAMS, $UserCode::STASH )';
eval { UserCode::run( $name, $source, $preamble, 'handler' ); 1 } and exit 0;
print STDERR $@->{message};
exit 1;
